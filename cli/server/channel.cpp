#include "cli/server/channel.h"

#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <cstring>

namespace stoa::cli {
namespace {

using FrameHead = std::array<char, 1 + sizeof(uint64_t)>;  // the kind, and the text's length

// Calls `step` with the number of bytes done, until all are.
template <class Step>
bool transfer(size_t size, Step step) {
  for (size_t done = 0; done < size;) {
    const ssize_t fresh = step(done);
    if (fresh == 0 || (fresh < 0 && errno != EINTR)) return false;
    done += fresh > 0 ? static_cast<size_t>(fresh) : 0;
  }
  return true;
}

}  // namespace

bool Channel::send(Frame::Kind kind, std::string_view text) const {
  FrameHead head{static_cast<char>(kind)};
  const uint64_t size = text.size();
  std::memcpy(&head[1], &size, sizeof size);
  const std::string bytes = std::string(head.begin(), head.end()).append(text);
  return transfer(bytes.size(), [&](size_t done) {
    return ::send(socket_, &bytes[done], bytes.size() - done, MSG_NOSIGNAL);
  });
}

std::optional<Frame> Channel::receive() const {
  const auto fill = [&](char* out, size_t size) {
    return transfer(size, [&](size_t done) { return ::recv(socket_, out + done, size - done, 0); });
  };
  FrameHead head{};
  if (!fill(head.data(), head.size())) return std::nullopt;
  uint64_t size = 0;
  std::memcpy(&size, &head[1], sizeof size);
  Frame frame{static_cast<Frame::Kind>(head[0]), std::string(size, '\0')};
  if (!fill(frame.text.data(), size)) return std::nullopt;
  return frame;
}

bool Channel::send_job(const Fields& job) const {
  for (const auto& [name, value] : job) {
    if (!send(Frame::Kind::field, name + '=' + value)) return false;
  }
  return send(Frame::Kind::end);
}

std::optional<Fields> Channel::receive_job() const {
  Fields job;
  while (const std::optional<Frame> frame = receive()) {
    if (frame->kind == Frame::Kind::end) return job;
    const size_t equals = frame->text.find('=');
    job.emplace(frame->text.substr(0, equals), frame->text.substr(equals + 1));
  }
  return std::nullopt;
}

}  // namespace stoa::cli
