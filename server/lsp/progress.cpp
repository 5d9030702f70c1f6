#include "lsp/progress.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include <fmt/format.h>

#include "lsp/protocol.h"

namespace hindsight::lsp {

/// One run of progress. Its token may not be used until the client has agreed to it, which it does on another thread.
class Progress::Bar {
 public:
  Bar(Client& client, std::string token) : client_(client), token_(std::move(token)) {}

  void begin() {
    const std::scoped_lock lock(mutex_);
    begun_ = true;
    send({{"kind", "begin"}, {"title", "Hindsight"}, {"message", message_}, {"percentage", percentage_}});
    if (ended_) send({{"kind", "end"}});
  }

  void report(std::string message, std::size_t percentage) {
    const std::scoped_lock lock(mutex_);
    if (message == message_) return;
    message_ = std::move(message);
    percentage_ = std::max(percentage_, percentage);
    if (begun_) send({{"kind", "report"}, {"message", message_}, {"percentage", percentage_}});
  }

  void end() {
    const std::scoped_lock lock(mutex_);
    ended_ = true;
    if (begun_) send({{"kind", "end"}});
  }

 private:
  void send(Json value) { client_.notify("$/progress", {{"token", token_}, {"value", std::move(value)}}); }

  Client& client_;
  const std::string token_;
  std::mutex mutex_;
  std::string message_;
  std::size_t percentage_ = 0;
  bool begun_ = false;
  bool ended_ = false;
};

void Progress::show(const workspace::live::View& view) {
  const workspace::live::Statistics& counts = view.statistics;
  const bool loading = view.loading && !view.configuration->app.empty();
  if (!loading && counts.pending == 0) return end();
  if (!client_.has("/capabilities/window/workDoneProgress")) return;

  const bool is_new = !bar_;
  const std::string token = is_new ? fmt::format("hindsight/{}/{}", name_, ++bars_) : "";
  if (is_new) bar_ = std::make_shared<Bar>(client_, token);
  if (loading) {
    bar_->report("reading the app", 0);
  } else {
    const std::size_t done = counts.assertions - counts.pending;
    bar_->report(fmt::format("{} of {} assertions", done, counts.assertions), 100 * done / counts.assertions);
  }
  if (is_new) {
    client_.request("window/workDoneProgress/create", {{"token", token}}, [bar = bar_](const Json&) { bar->begin(); });
  }
}

void Progress::end() {
  if (bar_) std::exchange(bar_, nullptr)->end();
}

}  // namespace hindsight::lsp
