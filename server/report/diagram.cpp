// A sequence diagram as a CSS grid, so that long names wrap and all of it can be searched and copied.
//
// Lane `n` is column `n`, and its lifeline runs down the column's left edge; the framework's is lane 1. An arrow
// between the framework and lane `n` therefore spans the columns before `n`, and a note beside lane `n` those from `n`
// on. An object has a lane for each thread that it gets callbacks on.

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/markup.h"
#include "report/story.h"
#include "report/wording.h"

namespace hindsight::report {
namespace {

/// More fit no screen.
constexpr std::size_t kMostLanes = 7;

/// As code that wraps between names, and inside one only if it must.
std::string breakable_code(std::string_view text) {
  std::string markup = "<code>";
  for (const char letter : escape(text)) markup.append(1, letter).append(letter == '.' || letter == '(' ? "<wbr>" : "");
  return markup + "</code>";
}

struct Lane {
  std::string name;
  int thread = 0;
  friend bool operator==(const Lane&, const Lane&) = default;
};

class Diagram {
 public:
  explicit Diagram(const engine::Witness& witness)
      : witness_(witness),
        scenes_(tell(witness)),
        threaded_(std::ranges::any_of(scenes_, [](const Scene& scene) { return scene.thread != 0; })) {
    for (const Scene& scene : scenes_) {
      if (lane_of(scene) > lanes_.size()) lanes_.push_back(lane_for(scene));
    }
  }

  std::string draw(std::string_view failure) && {
    for (std::size_t lane = 1; lane <= lanes_.size(); ++lane) draw_heading(lane);
    for (const std::span<const Scene> run : fold(scenes_)) {
      if (run.size() > 1) {
        draw_folded(run);
      } else {
        draw_scene(run.front(), &run.front() == &scenes_.back() ? failure : "");
      }
    }
    std::string backdrop;
    for (std::size_t lane = 1; lane <= lanes_.size(); ++lane) {
      backdrop += fmt::format(R"(<i class="lifeline" style="grid-area:2/{}/{}"></i>)", lane, row_ + 2);
    }
    for (const std::size_t scene : boxed_) backdrop += box(scene);
    return fmt::format(R"(<figure class="diagram" aria-label="Order of callbacks">)"
                       R"(<div class="{}" style="--objects:{}">{}{}</div></figure>)",
                       lanes_.size() <= kMostLanes ? "lanes" : "", std::max<std::size_t>(lanes_.size() - 1, 1),
                       backdrop, markup_);
  }

 private:
  /// The rows of a scene, both inclusive.
  struct Extent {
    std::size_t first = 0;
    std::size_t last = 0;
  };

  static Lane lane_for(const Scene& scene) {
    return {scene.callback != nullptr ? scene.callback->object : scene.title(), scene.thread};
  }

  std::size_t lane_of(const Scene& scene) const {
    return static_cast<std::size_t>(std::ranges::find(lanes_, lane_for(scene)) - lanes_.begin()) + 1;
  }

  static std::string thread_label(int thread) {
    return thread == 0 ? "" : fmt::format(R"(<span class="thread other">{}</span>)", name_thread(thread));
  }

  std::string class_of(const std::string& name) const {
    for (const logic::Object& object : witness_.history.objects) {
      if (object.name == name && !object.types.get().empty()) return object.types.get().front();
    }
    return name;
  }

  void cell(std::string_view kind, std::string_view columns, std::string_view content, std::string_view tip = "") {
    markup_ += fmt::format(R"(<div class="{}" style="grid-row:{};grid-column:{}{}"{}>{}</div>)", kind, row_, columns,
                           level_ == 0 ? "" : fmt::format(";--level:{}", level_),
                           tip.empty() ? "" : fmt::format(R"( title="{}")", escape(tip)), content);
    markup_ += '\n';
  }

  void draw_place(const model::Location& location) {
    cell("place", "-2", escape(short_place(location)), location.method);
  }

  void draw_heading(std::size_t lane) {
    const auto& [name, thread] = lanes_[lane - 1];
    const bool on_main = lane > 1 && thread == 0 && threaded_;
    const std::string label = on_main ? R"(<span class="thread">main thread</span>)" : thread_label(thread);
    cell(lane == 1 ? "lane framework" : "lane", std::to_string(lane), label + escape(name), class_of(name));
  }

  void draw_arrow(std::string_view kind, std::size_t lane, const std::string& badge, const engine::Step& step) {
    ++row_;
    cell(kind, fmt::format("1/{}", lane), badge + breakable_code(step.text),
         step.rules.empty() ? "" : fmt::format("Allowed by {}", fmt::join(step.rules, ", ")));
    if (step.inherited) {
      cell("place", "-2", "inherited", "The app has no code for this callback");
    } else {
      draw_place(step.location);
    }
  }

  void draw_folded(std::span<const Scene> fillers) {
    ++row_;
    level_ = fillers.front().level;
    cell("folded", "1/-2",
         fmt::format("<b>{}–{}</b>{}<code>{}</code>", extents_.size() + 1, extents_.size() + fillers.size(),
                     thread_label(fillers.front().thread), escape(name_callbacks(fillers))),
         "Callbacks that must come first, and do nothing that matters here");
    extents_.insert(extents_.end(), fillers.size(), {row_, row_});
  }

  void draw_scene(const Scene& scene, std::string_view failure) {
    const std::size_t lane = lane_of(scene);
    const std::string beside = fmt::format("{}/-2", lane);
    const std::size_t first_row = row_ + 1;
    const std::string badge = fmt::format("<b>{}</b>{}", extents_.size() + 1, thread_label(scene.thread));
    level_ = scene.level;
    if (scene.resumes) {
      ++row_;
      cell("resumption", "1/-2", badge + breakable_code(scene.title()));
    } else if (scene.callback != nullptr) {
      draw_arrow(scene.is_filler() ? "callback filler" : "callback", lane, badge, *scene.callback);
    }
    for (const Deed& deed : scene.deeds) {
      if (deed.callin != nullptr) {
        draw_arrow("callin", lane, "", *deed.callin);
      } else {
        ++row_;
        cell("action", beside, prose(deed.text));
        draw_place(deed.location);
      }
    }
    if (!failure.empty()) {
      ++row_;
      cell("failure", beside, prose(failure));
    }
    if (!scene.resumes) boxed_.push_back(extents_.size());
    extents_.push_back({first_row, row_});
  }

  /// From the scene that enters a callback to the last one that passes while it runs.
  std::string box(std::size_t index) const {
    const Scene& scene = scenes_[index];
    const Scene& failing = scenes_.back();
    const bool fails = scene.callback != nullptr ? scene.callback == failing.callback : &scene == &failing;
    return fmt::format(R"(<i class="{}" style="grid-area:{}/{}/{};--level:{}"></i>)", fails ? "box failing" : "box",
                       extents_[index].first, lane_of(scene), extents_[index + scene.outlasts].last + 1, scene.level);
  }

  const engine::Witness& witness_;
  const std::vector<Scene> scenes_;
  const bool threaded_;
  std::vector<Lane> lanes_ = {{"Android framework"}};
  /// One for each scene so far.
  std::vector<Extent> extents_;
  /// The scenes at which a box starts.
  std::vector<std::size_t> boxed_;
  std::string markup_;
  std::size_t row_ = 1;
  std::size_t level_ = 0;
};

}  // namespace

std::string sequence_diagram(const engine::Witness& witness, std::string_view failure) {
  return Diagram(witness).draw(failure);
}

}  // namespace hindsight::report
