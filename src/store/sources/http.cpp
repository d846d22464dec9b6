#include "store/sources/http.h"

#include <curl/curl.h>
#include <fcntl.h>
#include <unistd.h>

#include <chrono>
#include <memory>
#include <thread>

#include "base/environment.h"
#include "base/error.h"
#include "base/files.h"
#include "base/strings.h"
#include "base/version.h"
#include "store/host_services.h"

namespace xtc::store {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;

/// In a row that bring nothing new. A poor line may cut a large file any number of times.
constexpr int most_attempts = 4;
constexpr seconds longest_requested_wait{120};

CURL* new_handle() {
  // libcurl would do this itself, but before 7.84 not safely among threads.
  static const CURLcode started = curl_global_init(CURL_GLOBAL_DEFAULT);
  return started == CURLE_OK ? curl_easy_init() : nullptr;
}

/// One attempt at a download.
class Transfer {
 public:
  Transfer(const std::string& url, const Path& file, uint64_t limit, Meter& meter)
      : file_(file),
        fd_(open_file(file, O_WRONLY | O_CREAT | O_APPEND)),
        limit_(limit),
        meter_(meter) {
    if (!curl_) throw Error("libcurl does not start");
    start_ = size_ = lseek(fd_.get(), 0, SEEK_END);
    set(CURLOPT_URL, url.c_str());
    set(CURLOPT_PROTOCOLS_STR, "http,https,file");
    set(CURLOPT_REDIR_PROTOCOLS_STR, "http,https");
    set(CURLOPT_FOLLOWLOCATION, 1L);
    set(CURLOPT_MAXREDIRS, 10L);
    set(CURLOPT_FAILONERROR, 1L);
    set(CURLOPT_NETRC, CURL_NETRC_OPTIONAL);
    set(CURLOPT_USERAGENT, format("xtc/{}", version()).c_str());
    set(CURLOPT_RESUME_FROM_LARGE, static_cast<curl_off_t>(start_));
    set(CURLOPT_CONNECTTIMEOUT, stall_seconds());
    set(CURLOPT_LOW_SPEED_LIMIT, 100L);
    set(CURLOPT_LOW_SPEED_TIME, stall_seconds());
    set(CURLOPT_ERRORBUFFER, message_);
    set(CURLOPT_WRITEFUNCTION, on_data);
    set(CURLOPT_WRITEDATA, this);
    set(CURLOPT_XFERINFOFUNCTION, on_progress);
    set(CURLOPT_XFERINFODATA, this);
    set(CURLOPT_NOPROGRESS, 0L);
    // libcurl reads the proxy variables itself, but leaves these to the program.
    // Its own defaults are those of the distribution that built it.
    const std::optional<Path> bundle = certificates_file();
    const std::optional<Path> folder = certificates_folder();
    set(CURLOPT_CAINFO, bundle ? bundle->c_str() : nullptr);
    set(CURLOPT_CAPATH, folder ? folder->c_str() : nullptr);
  }

  /// True once the file is whole. Trouble on our own side is thrown.
  bool perform() {
    code_ = curl_easy_perform(curl_.get());
    curl_easy_getinfo(curl_.get(), CURLINFO_RESPONSE_CODE, &response_);
    check_interrupt();
    if (failure_) std::rethrow_exception(failure_);
    fd_.close(file_);
    return code_ == CURLE_OK && !cannot_resume();
  }

  uint64_t size() const { return size_; }

  /// What the server's Retry-After asks for; zero if it has none.
  seconds requested_wait() const {
    curl_off_t count = 0;
    curl_easy_getinfo(curl_.get(), CURLINFO_RETRY_AFTER, &count);
    return seconds(std::max<curl_off_t>(count, 0));
  }

  bool cannot_resume() const {
    return start_ > 0 &&
           (code_ == CURLE_RANGE_ERROR || code_ == CURLE_BAD_DOWNLOAD_RESUME || response_ == 416);
  }

  bool worth_repeating() const {
    switch (code_) {
      case CURLE_HTTP_RETURNED_ERROR:
        return response_ >= 500 || response_ == 408 || response_ == 429;
      case CURLE_OPERATION_TIMEDOUT:  // A server that sent nothing at all has had its time.
        return size_ > start_;
      case CURLE_PARTIAL_FILE:
      case CURLE_RECV_ERROR:
      case CURLE_SEND_ERROR:
      case CURLE_GOT_NOTHING:
      case CURLE_HTTP2_STREAM:
        return true;
      default:
        return false;
    }
  }

  FetchError error(const std::string& url) const {
    const std::string cause = message_[0] != '\0' ? message_ : curl_easy_strerror(code_);
    const char* prefix = code_ == CURLE_PARTIAL_FILE ? "the download was cut short: " : "";
    const Error error(format("cannot fetch {}: {}{}", redact(url), prefix, redact(cause)));
    return {error.with_help(advice()),
            response_ == 404 || response_ == 410 || code_ == CURLE_FILE_COULDNT_READ_FILE};
  }

 private:
  std::string advice() const {
    if (requested_wait().count() > 0) {
      return format("the server asks you to try again in {} s", requested_wait().count());
    }
    if (code_ != CURLE_PEER_FAILED_VERIFICATION) return {};
    return certificates_file()
               ? "if the server has a private CA, name its certificate in SSL_CERT_FILE"
               : "this host has no file of CA certificates: name one in SSL_CERT_FILE";
  }

  template <typename Value>
  void set(CURLoption option, Value value) {
    curl_easy_setopt(curl_.get(), option, value);
  }

  static size_t on_data(char* data, size_t /*one*/, size_t count, void* context) {
    auto& self = *static_cast<Transfer*>(context);
    try {
      self.size_ += count;
      if (self.size_ > self.limit_) {
        remove_if_regular(self.file_);
        throw Error(
            format("the server sends more than the expected {}", describe_size(self.limit_)));
      }
      write_all(self.fd_.get(), {data, count}, self.file_);
      self.meter_.add(count);
      return count;
    } catch (...) {  // An exception must not cross libcurl.
      self.failure_ = std::current_exception();
      return 0;
    }
  }

  static int on_progress(void* context, curl_off_t total, curl_off_t /*now*/,
                         curl_off_t /*up_total*/, curl_off_t /*up_now*/) {
    auto& self = *static_cast<Transfer*>(context);
    if (total > 0 && !self.meter_.knows_total()) self.meter_.set(self.size_, self.start_ + total);
    return pending_signal();
  }

  std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> curl_{new_handle(), curl_easy_cleanup};
  Path file_;
  Fd fd_;
  uint64_t limit_;
  Meter& meter_;
  uint64_t start_ = 0;
  uint64_t size_ = 0;
  CURLcode code_ = CURLE_OK;
  long response_ = 0;
  std::exception_ptr failure_;
  char message_[CURL_ERROR_SIZE] = "";
};

void pause_for(milliseconds time) {
  constexpr milliseconds step{50};
  for (; time.count() > 0; time -= step) {
    check_interrupt();
    std::this_thread::sleep_for(step);
  }
}

}  // namespace

std::string redact(std::string_view text) {
  std::string result;
  for (size_t mark = 0; (mark = text.find("://")) != std::string_view::npos;) {
    result += text.substr(0, mark + 3);
    text.remove_prefix(mark + 3);
    std::string_view url = text.substr(0, text.find_first_of(" \t\n"));
    text.remove_prefix(url.size());
    // The last @ of all: a password may hold a slash that its owner forgot to escape.
    if (const size_t at = url.rfind('@'); at != std::string_view::npos) url.remove_prefix(at + 1);
    result += url.substr(0, url.find('?'));
  }
  return result.append(text);
}

bool is_url(std::string_view text) {
  const size_t mark = text.find("://");
  return mark != std::string_view::npos && mark < text.find('/');
}

std::string url_below(const std::string& base, std::string_view path) {
  // A server would read a plus sign in a path as a space.
  return base + (base.ends_with('/') ? "" : "/") +
         replace_all(replace_all(path, "%", "%25"), "+", "%2B");
}

long stall_seconds() {
  const std::string text = get_variable("XTC_TIMEOUT").value_or("30");
  const auto count = parse_integer(text);
  if (!count || *count < 1) {
    throw Error(format("XTC_TIMEOUT must be a number of seconds, not `{}`", text));
  }
  return static_cast<long>(*count);
}

void fetch_url(const std::string& url, const Path& file, uint64_t limit, Meter& meter) {
  uint64_t furthest = 0;
  for (int attempt = 1;; ++attempt) {
    Transfer transfer(url, file, limit, meter);
    if (transfer.perform()) return;
    if (transfer.cannot_resume()) remove_if_regular(file);
    if (transfer.size() > furthest) attempt = 1;
    furthest = std::max(furthest, transfer.size());
    if (attempt == most_attempts || !(transfer.cannot_resume() || transfer.worth_repeating())) {
      throw transfer.error(url);
    }
    const seconds wait = transfer.requested_wait();
    if (wait > longest_requested_wait) throw transfer.error(url);
    if (wait.count() > 0) write_stderr(format("the server is busy; waiting {} s\n", wait.count()));
    pause_for(std::max<milliseconds>(wait, milliseconds(100 << attempt)));
  }
}

}  // namespace xtc::store
