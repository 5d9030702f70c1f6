#pragma once

// Kotlin compiles a suspending function into a switch over the `label` of a *frame*, which also keeps its locals.
//
// The frame is written at each suspension, so a backward search could not tell which state a pending resumption belongs
// to. Each call therefore gets a continuation of its own, with a copy of the frame's state that never changes.

#include "model/coroutines/operands.h"
#include "model/lowering/rewriter.h"

namespace hindsight::model::coroutines {

bool is_frame_class(const program::Class& candidate);

/// Only its continuations enter the frame from now on, and its fields are no longer the user's.
void hide_frame(program::Class& frame, const program::Program& program);

/// The uses of a frame in one method.
class StateMachine {
 public:
  StateMachine(const Caller& caller, const program::Class& owner, const program::Method& method);

  /// The register holds the frame of this very method.
  bool is_frame(Register holder) const { return frames_[holder.index]; }
  /// Emits what stands for an instruction of the machinery. False for any other.
  bool lower(Pc pc, Rewriter& out) const;
  /// Emits the making of the continuation that resumes at the state which is set by then.
  Register capture(Site& site, Register frame, Pc pc, Rewriter& out) const;

 private:
  const program::Class* frame_class_of(const program::FieldRef& field, std::string_view name) const;
  void find_frames();
  bool lower_call(program::Invoke call, Rewriter& out) const;
  bool lower_failure_check(Register result, Rewriter& out) const;
  std::optional<std::int64_t> label_at(Pc pc) const;
  program::FieldRef ghost_field(Symbol frame, std::string_view name, std::string_view type) const;

  const Caller& caller_;
  const program::Program& program_;
  const program::Class& owner_;
  const program::Method& method_;
  const program::Class* frame_ = nullptr;
  std::vector<bool> frames_;
};

}  // namespace hindsight::model::coroutines
