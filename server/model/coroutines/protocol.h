#pragma once

// How the classes that stand for jobs and continuations speak to one another, and to the rules of
// `specs/coroutines.cbcftl`.
//
// Each query may say "yes" too often, but never "no". So a cancellation that the model does not see costs only proofs.

#include <array>

#include "model/lowering/assembler.h"

namespace hindsight::model::coroutines {

inline constexpr std::string_view kContinuation = "kotlin.coroutines.Continuation";
inline constexpr std::string_view kContext = "kotlin.coroutines.CoroutineContext";
inline constexpr std::string_view kScope = "kotlinx.coroutines.CoroutineScope";
inline constexpr std::string_view kFlow = "kotlinx.coroutines.flow.Flow";
inline constexpr std::string_view kCollector = "kotlinx.coroutines.flow.FlowCollector";

/// The framework's side. It calls back a `kTask`, and is asked by the static methods of `kRuntime`.
inline constexpr std::string_view kTask = "hindsight.Coroutine";
inline constexpr std::string_view kRuntime = "hindsight.Coroutines";
/// The call of `kRuntime` on the way of a coroutine that `Main.immediate` queues behind another.
inline constexpr std::string_view kQueue = "queue";
/// Jobs and suspension points have this interface, and the frames of state machines do not.
inline constexpr std::string_view kCompletion = "hindsight.Completion";
/// Only the framework's objects can be of this class.
inline constexpr std::string_view kLibraryObject = "hindsight.LibraryObject";
/// The constant of a generated class that names the function for whose call it stands.
inline constexpr std::string_view kOriginField = "<origin>";
/// This string stands for `COROUTINE_SUSPENDED`.
inline constexpr std::string_view kSuspended = "COROUTINE_SUSPENDED";

// The callbacks of a task.
inline constexpr Selector kStart{"start"};
inline constexpr Selector kRestart{"restart"};
inline constexpr Selector kResume{"resume"};
inline constexpr Selector kResumeWithException{"resumeWithException"};
inline constexpr Selector kReceive{"receive"};
inline constexpr std::array kTaskCallbacks{kStart, kRestart, kResume, kResumeWithException, kReceive};

// What a job answers, and a continuation for its job.
inline constexpr Selector kMayBeActive{"mayBeActive", kBoolean};
/// It is active, and its dispatcher is not paused.
inline constexpr Selector kMayResume{"mayResumeNormally", kBoolean};
/// False once a lifecycle has cancelled it, if that ends a wait on the spot.
inline constexpr Selector kMayBeWaiting{"mayBeWaiting", kBoolean};
inline constexpr Selector kDispatch{"dispatchCoroutine", kVoid, kTask};
/// These start the task inside the call, and then give true.
inline constexpr Selector kStartIfImmediate{"startIfImmediate", kBoolean, kTask};
inline constexpr Selector kStartIfOnMain{"startIfOnMain", kBoolean, kTask};
inline constexpr Selector kGetJob{"jobOfCoroutine", kContext};
inline constexpr std::array kJobSelectors{kMayBeActive,      kMayResume,     kMayBeWaiting, kDispatch,
                                          kStartIfImmediate, kStartIfOnMain, kGetJob};

// A continuation's own. The exception is not passed along, since a handler takes it for any.
inline constexpr Selector kSucceed{"continueWith", kVoid, kObject};
inline constexpr Selector kFail{"continueWithException"};

// A function, flow or collector of the app's ignores these. So the framework gets their argument only from a call whose
// receiver can be one of its own.
inline constexpr Selector kKeep{"keepOperand", kVoid, kObject};
inline constexpr Selector kSuspend{"suspendCoroutine", kVoid, kTask};

// A job's own.
inline constexpr Selector kCancel{"markCancelled"};
inline constexpr Selector kCancelChildren{"markChildrenCancelled"};
/// What its next child has for a parent.
inline constexpr Selector kParentOfNewChild{"parentOfNewChild", kObject};
/// It may have ended with a value, which is the next.
inline constexpr Selector kMayBeDone{"mayBeDone", kBoolean};
inline constexpr Selector kAwaitedValue{"awaitedValue", kObject};

}  // namespace hindsight::model::coroutines
