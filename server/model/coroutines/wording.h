#pragma once

// A coroutine's messages in the words of its source.

#include <optional>
#include <span>
#include <string>

#include "model/model.h"

namespace hindsight::model {

/// The class was generated to spell out a coroutine, a job or a flow.
bool is_part_of_coroutine(const program::Class& candidate);

/// The field leads from a task or a continuation to what it resumes, and so in the end to the coroutine's job.
bool leads_to_job(const Field& field);

/// Such as "the coroutine launched at Feed.kt:31 resumes after `load()` at line 33". `chain` has the sites of the
/// callback's receiver and of the objects that it leads to. Empty if the callback is no coroutine's.
std::optional<std::string> describe_coroutine_callback(const Model& model, MethodId callback,
                                                       std::span<const SiteId> chain);

/// The source has no such call: it only spells out a coroutine.
bool is_coroutine_machinery(const Model& model, Point callin);

/// The source's call that it stands for, such as `cancel()`.
std::string name_coroutine_call(const Model& model, Point callin);

/// What such a call does, if it leaves a coroutine with the framework.
std::optional<std::string> describe_coroutine_machinery(const Model& model, Point callin);

}  // namespace hindsight::model
