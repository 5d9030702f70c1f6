#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "lsp/publication.h"
#include "workspace/live/question.h"
#include "workspace/live/worker.h"

namespace hindsight::lsp {

/// A folder's latest question, whose answer follows its rules and builds. The answer is a result like any other, but
/// counts for nothing and has no diagnostic. Safe to share between threads.
class StandingQuestion {
 public:
  /// `changed` is called on another thread when there is a new answer, or none any more.
  StandingQuestion(std::string id, live::Activity& activity, std::function<void()> changed)
      : id_(std::move(id)), changed_(std::move(changed)), worker_(activity) {}

  /// Waits for the answer, and returns its warnings. `now` must have a snapshot. If it throws what the question does,
  /// or is cancelled, the earlier question stays.
  std::vector<std::string> ask(live::Question question, std::shared_ptr<const Publication> now,
                               const std::stop_token& cancellation);
  /// Asks again in the background, if the answer is not for this publication's snapshot.
  void follow(const std::shared_ptr<const Publication>& now);
  void stop() { worker_.stop(); }

  /// The answer as the one result of a publication; null if there is none.
  std::shared_ptr<const Publication> answer(const Publication& now) const;

 private:
  struct Answered {
    std::shared_ptr<live::Question> question;
    std::shared_ptr<const Publication> basis;
    std::shared_ptr<const live::Search> search;
    std::uint64_t revision = 0;
  };

  void ask_again(const std::shared_ptr<live::Question>& question, const std::shared_ptr<const Publication>& now,
                 const std::stop_token& superseded);

  const std::string id_;
  const std::function<void()> changed_;
  mutable std::mutex mutex_;
  /// All null if there is no question.
  Answered answered_;
  /// The snapshot that the question was last put to, whether or not it has answered yet.
  std::shared_ptr<const live::Snapshot> asked_;
  live::Worker worker_;
};

}  // namespace hindsight::lsp
