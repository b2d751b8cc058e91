#pragma once

#include "cli/server/message.h"

namespace stoa::cli {

// The server sends a job as its fields, then `end`. A worker replies with a `type`, which another may
// replace, and any `data`, and then with `end` or a `refusal`.
struct Frame {
  enum class Kind : char {
    field,    // name, '=', value
    type,     // the answer's media type
    created,  // the job has made what the request names
    warning,  // about the job
    data,     // a piece of the answer
    refusal,  // three digits of status, and the message
    last,     // before a reply's end: the worker should get no other job
    end,
  };

  Kind kind;
  std::string text;
};

// A socket between the server and one of its workers.
class Channel {
 public:
  explicit Channel(int socket) : socket_(socket) {}

  int socket() const { return socket_; }

  // These return false, or nothing, once the other end has gone.
  bool send(Frame::Kind kind, std::string_view text = {}) const;
  std::optional<Frame> receive() const;

  bool send_job(const Fields& job) const;
  std::optional<Fields> receive_job() const;

 private:
  int socket_;
};

}  // namespace stoa::cli
