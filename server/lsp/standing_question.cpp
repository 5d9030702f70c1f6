#include "lsp/standing_question.h"

#include <utility>

#include "support/error.h"

namespace hindsight::lsp {

std::vector<std::string> StandingQuestion::ask(live::Question question, std::shared_ptr<const Publication> now,
                                               const std::stop_token& cancellation) {
  live::Answer answer = question(*now->view->snapshot, cancellation);
  if (cancellation.stop_requested()) return {};
  std::unique_lock lock(mutex_);
  asked_ = now->view->snapshot;
  answered_ = {std::make_shared<live::Question>(std::move(question)), std::move(now), answer.search,
               answered_.revision + 1};
  lock.unlock();
  changed_();
  return std::move(answer.warnings);
}

void StandingQuestion::follow(const std::shared_ptr<const Publication>& now) {
  const std::scoped_lock lock(mutex_);
  const auto& snapshot = now->view->snapshot;
  if (!answered_.question || !snapshot || std::exchange(asked_, snapshot) == snapshot) return;
  worker_.run([this, question = answered_.question, now](const std::stop_token& superseded) {
    ask_again(question, now, superseded);
  });
}

void StandingQuestion::ask_again(const std::shared_ptr<live::Question>& question,
                                 const std::shared_ptr<const Publication>& now, const std::stop_token& superseded) {
  Answered next;
  try {
    next = {question, now, (*question)(*now->view->snapshot, superseded).search};
  } catch (const InputError&) {
    next = {};
  }
  std::unique_lock lock(mutex_);
  if (superseded.stop_requested() || answered_.question != question) return;
  next.revision = answered_.revision + 1;
  answered_ = std::move(next);
  lock.unlock();
  changed_();
}

std::shared_ptr<const Publication> StandingQuestion::answer(const Publication& now) const {
  std::unique_lock lock(mutex_);
  const Answered answered = answered_;
  lock.unlock();
  if (!answered.question) return nullptr;
  const Publication& basis = *answered.basis;
  const workspace::Result& result = answered.search->result;
  const bool is_current = basis.view->snapshot == now.view->snapshot && !now.view->problem;
  const live::Entry entry{&result.assertion, is_current ? live::Entry::State::Current : live::Entry::State::Stale,
                          live::Finding{answered.search, {answered.search, &result.outcome}, answered.revision}};
  ShownResult shown{entry, id_, basis.places->locate(result.assertion.location, result.assertion.subject)};
  shown.is_answer = true;
  return std::make_shared<const Publication>(Publication{basis.folder_uri, basis.view, basis.places, {shown}});
}

}  // namespace hindsight::lsp
