#pragma once

namespace stoa {

enum class Direction { load, remove };

}  // namespace stoa
