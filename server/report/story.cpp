#include "report/story.h"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace hindsight::report {

namespace {

/// `null = fragment1.getActivity()` is how rules write it, but not how people say it.
std::string describe_call(const std::string& message) {
  for (const std::string_view result : {"null", "true", "false"}) {
    const std::string prefix = fmt::format("{} = ", result);
    if (message.starts_with(prefix))
      return fmt::format("calls {}, which returns {}", message.substr(prefix.size()), result);
  }
  return "calls " + message;
}

/// Follows the call stack of each thread through the steps.
class SceneBuilder {
 public:
  std::vector<Scene> build(const engine::Witness& witness) && {
    for (const engine::Step& step : witness.steps) {
      switch (step.kind) {
        case logic::MessageKind::Callback: enter(&step, step.thread, step.depth); break;
        case logic::MessageKind::CallbackReturn: leave(step); break;
        case logic::MessageKind::Callin:
          add({.text = describe_call(step.text), .location = step.location, .callin = &step}, step.thread, step.depth);
          break;
      }
      for (const engine::Action& action : step.actions) {
        add({.text = action.text, .location = action.location}, action.thread, action.depth);
      }
    }
    for (auto& [thread, stack] : stacks_) unwind(stack, 0);
    return std::move(scenes_);
  }

 private:
  struct Frame {
    int depth = 0;
    /// Indices of scenes.
    std::size_t first = 0;
    std::size_t latest = 0;
  };
  using Stack = std::vector<Frame>;

  /// Ends the frames from `depth` on. One that an exception ends has no return step.
  void unwind(Stack& stack, int depth) {
    for (; !stack.empty() && stack.back().depth >= depth; stack.pop_back()) {
      Scene& first = scenes_[stack.back().first];
      if (first.callback != nullptr) first.outlasts = scenes_.size() - 1 - stack.back().first;
    }
  }

  void enter(const engine::Step* callback, int thread, int depth) {
    Stack& stack = stacks_[thread];
    unwind(stack, depth);
    const std::size_t level = stack.size();
    stack.push_back({.depth = depth, .first = scenes_.size(), .latest = scenes_.size()});
    scenes_.push_back({.callback = callback, .thread = thread, .level = level});
  }

  void leave(const engine::Step& exit) {
    Stack& stack = stacks_[exit.thread];
    unwind(stack, exit.depth + 1);
    if (stack.empty() || stack.back().depth != exit.depth) return;
    if (Scene& first = scenes_[stack.back().first]; first.callback != nullptr) first.exit = &exit;
    // Indentation shows where a callback ends among those of its own thread, but not among those of others.
    if (scenes_.back().thread != exit.thread) resume(stack.back()).deeds.push_back({"returns", exit.location});
    unwind(stack, exit.depth);
  }

  void add(Deed deed, int thread, int depth) {
    const int around = std::max(depth, 1) - 1;
    Stack& stack = stacks_[thread];
    unwind(stack, around + 1);
    if (stack.empty() || stack.back().depth < around) enter(nullptr, thread, around);
    resume(stack.back()).deeds.push_back(std::move(deed));
  }

  /// The last scene, which is new unless it was the frame's already.
  Scene& resume(Frame& frame) {
    if (frame.latest + 1 != scenes_.size()) {
      const Scene& first = scenes_[frame.first];
      frame.latest = scenes_.size();
      scenes_.push_back({.callback = first.callback,
                         .thread = first.thread,
                         .level = first.level,
                         .resumes = first.callback != nullptr});
    }
    return scenes_.back();
  }

  std::vector<Scene> scenes_;
  std::map<int, Stack> stacks_;
};

}  // namespace

std::string Scene::title() const {
  if (callback == nullptr) return "(initialisation)";
  return resumes ? fmt::format("(back in {}.{})", callback->object, callback->name) : callback->text;
}

const model::Location& Scene::location() const {
  return callback != nullptr && !resumes ? callback->location : deeds.front().location;
}

std::string Scene::indentation() const { return fmt::format("{:{}}", "", 2 * level); }

std::string Scene::prefix() const { return indentation() + (thread == 0 ? "" : "[" + name_thread(thread) + "] "); }

std::string name_thread(int thread) { return thread == 0 ? "main thread" : fmt::format("thread {}", thread); }

std::vector<Scene> tell(const engine::Witness& witness) { return SceneBuilder().build(witness); }

std::vector<std::span<const Scene>> fold(const std::vector<Scene>& scenes) {
  std::vector<std::span<const Scene>> runs;
  for (auto first = scenes.begin(); first != scenes.end();) {
    const auto joins = [&](const Scene& scene) {
      return scene.is_filler() && scene.thread == first->thread && scene.level == first->level;
    };
    const auto end = std::max(first + 1, std::find_if_not(first, scenes.end(), joins));
    runs.emplace_back(first, end);
    first = end;
  }
  return runs;
}

std::string name_callbacks(std::span<const Scene> fillers) {
  std::vector<std::string> names;
  std::string_view object;
  for (const Scene& scene : fillers) {
    const engine::Step& step = *scene.callback;
    names.push_back(step.object == std::exchange(object, step.object) ? step.name : step.object + "." + step.name);
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

std::vector<std::string> exemptions(const engine::Witness& witness) {
  std::vector<std::string> sentences;
  for (const logic::Object& object : witness.history.objects) {
    if (object.exempt_from.empty() || object.name.empty()) continue;
    const bool one = object.exempt_from.size() == 1;
    sentences.push_back(fmt::format("{} `{}` {} off for {}, which the app hands over in a way that {} not know",
                                    one ? "rule" : "rules", fmt::join(object.exempt_from, "`, `"), one ? "was" : "were",
                                    object.name, one ? "the rule does" : "they do"));
  }
  return sentences;
}

}  // namespace hindsight::report
