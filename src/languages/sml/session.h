#pragma once

// One process of the worker (toolchains/smlnj/worker/), and the line to it.
//
// The line is a socket of its own, since the standard streams belong to the user's program. A
// message is a list of byte strings: a line with their sizes, then their bytes.
//
//   libraries FOLDER SYSTEM                where SML/NJ's libraries are
//   declare ID BINFILE IMPORT...           makes a compiled unit known, after those that it imports
//   compile ID NAME NOTE TEXT IMPORT...    -> ok MESSAGES BINFILE | failed MESSAGES
//   run ID                                 -> ok "" | failed EXCEPTION
//   bind IMPORT...                         adds units that have run to the top level
//   evaluate TEXT                          -> ok MESSAGES | failed MESSAGES
//   return ANSWER...                       starts the interactive top level, which from then on
//                                          asks questions (see repl.cpp); or answers one of those
//
// An IMPORT is "unit ID *", "unit ID SYMBOL..." or "library PATH SYMBOL...".

#include "base/process.h"
#include "languages/sml/program.h"

namespace xtc::languages::sml {

/// A folder of SML/NJ's libraries, and the <arch>-<os> to take from it.
struct Libraries {
  Path folder;
  std::string system;
};

class Session {
 public:
  enum class Streams {
    hidden,  ///< No input, and output only for the report of its death.
    shared,  ///< xtc's own.
  };

  Session(Command command, const Libraries& libraries, Streams streams);
  Session(const Session&) = delete;
  /// Kills a process that was not waited for.
  ~Session();

  /// If the process is gone, receive() will tell.
  void send(const Strings& message);
  /// Waits for a message. Nothing if the process is gone.
  std::optional<Strings> receive();
  /// Readable once receive() has no more than a moment to wait.
  int fd() const { return socket_.get(); }

  /// Hangs up, which tells the process to end, and waits for that.
  ExitStatus finish();
  /// What a process with hidden streams wrote.
  std::string output() const { return output_ ? output_->text() : ""; }

 private:
  bool fill();

  std::optional<OutputBuffer> output_;
  Fd socket_;
  pid_t process_ = 0;
  std::optional<ExitStatus> status_;
  std::string unread_;
};

/// An import as the worker reads it. `id` is what the worker calls the providing unit, if any.
std::string import_field(const Import& import, size_t id);

}  // namespace xtc::languages::sml
