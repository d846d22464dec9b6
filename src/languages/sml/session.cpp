#include "languages/sml/session.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>

namespace xtc::languages::sml {

Session::Session(Command command, const Libraries& libraries, Streams streams) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) throw system_error("cannot make a socket");
  socket_ = Fd(ends[0]);
  const Fd inherited(ends[1]);
  fcntl(socket_.get(), F_SETFD, FD_CLOEXEC);
  command.variables["XTC_SML_CHANNEL"] = std::to_string(inherited.get());
  if (streams == Streams::shared) {
    process_ = spawn(command);
  } else {
    const Fd nothing = open_file("/dev/null", O_RDONLY);
    output_.emplace();
    process_ = spawn(command, {nothing.get(), output_->fd(), output_->fd()});
  }
  send({"libraries", fs::absolute(libraries.folder), libraries.system});
}

Session::~Session() {
  if (status_) return;
  kill(process_, SIGKILL);
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) continue;
}

void Session::send(const Strings& message) {
  std::string bytes;
  for (const std::string& field : message) bytes += format("{} ", field.size());
  bytes += '\n';
  for (const std::string& field : message) bytes += field;
  for (std::string_view rest = bytes; !rest.empty();) {
    const ssize_t sent = ::send(fd(), rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return;
    check_interrupt();
    rest.remove_prefix(std::max<ssize_t>(sent, 0));
  }
}

bool Session::fill() {
  char buffer[65536];
  ssize_t size = 0;
  while ((size = recv(fd(), buffer, sizeof buffer, 0)) < 0 && errno == EINTR) check_interrupt();
  if (size > 0) unread_.append(buffer, size);
  return size > 0;
}

std::optional<Strings> Session::receive() {
  while (unread_.find('\n') == std::string::npos) {
    if (!fill()) return std::nullopt;
  }
  size_t used = unread_.find('\n') + 1;
  Strings message;
  for (const std::string& word : split_words(unread_.substr(0, used))) {
    const size_t size = parse_integer(word).value_or(0);
    while (unread_.size() - used < size) {
      if (!fill()) return std::nullopt;
    }
    message.push_back(unread_.substr(used, size));
    used += size;
  }
  unread_.erase(0, used);
  return message;
}

ExitStatus Session::finish() {
  socket_ = {};
  if (!status_) {
    // If the wait is interrupted, the process has been collected all the same.
    status_.emplace();
    status_ = wait_for(process_);
  }
  return *status_;
}

std::string import_field(const Import& import, size_t id) {
  const Library* library = import.provider.library;
  std::string field = library != nullptr ? "library " + library->path : format("unit {}", id);
  if (import.whole) return field + " *";
  for (const Symbol& symbol : import.symbols) field += ' ' + to_word(symbol);
  return field;
}

}  // namespace xtc::languages::sml
