// A sequence diagram as a CSS grid, so that long names wrap and all of it can be searched and copied.
//
// Lane `n` is column `n`, and its lifeline runs down the column's left edge; the framework's is lane 1. An arrow
// between the framework and lane `n` therefore spans the columns before `n`, and a note beside lane `n` those from `n`
// on.

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "report/markup.h"
#include "report/story.h"
#include "report/wording.h"

namespace hindsight::report {
namespace {

class Diagram {
 public:
  explicit Diagram(const engine::Witness& witness) : witness_(witness), scenes_(tell(witness)) {
    for (const Scene& scene : scenes_) {
      if (std::ranges::find(lanes_, lane_name(scene)) == lanes_.end()) lanes_.push_back(lane_name(scene));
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
    std::string lifelines;
    for (std::size_t lane = 1; lane <= lanes_.size(); ++lane) {
      lifelines += fmt::format(R"(<i class="lifeline" style="grid-area:2/{}/{}"></i>)", lane, row_ + 2);
    }
    return fmt::format(R"(<figure class="diagram" tabindex="0" aria-label="Order of callbacks">)"
                       R"(<div style="--objects:{}">{}{}</div></figure>)",
                       std::max<std::size_t>(lanes_.size() - 1, 1), lifelines, markup_);
  }

 private:
  static std::string lane_name(const Scene& scene) {
    return scene.callback != nullptr ? scene.callback->object : scene.title();
  }

  std::size_t lane_of(const Scene& scene) const {
    return static_cast<std::size_t>(std::ranges::find(lanes_, lane_name(scene)) - lanes_.begin()) + 1;
  }

  std::string class_of(const std::string& name) const {
    for (const logic::Object& object : witness_.history.objects) {
      if (object.name == name && !object.types.get().empty()) return object.types.get().front();
    }
    return name;
  }

  void cell(std::string_view kind, std::string_view columns, std::string_view content, std::string_view tip = "") {
    markup_ += fmt::format(R"(<div class="{}" style="grid-row:{};grid-column:{}"{}>{}</div>)", kind, row_, columns,
                           tip.empty() ? "" : fmt::format(R"( title="{}")", escape(tip)), content);
    markup_ += '\n';
  }

  void draw_place(const model::Location& location) {
    cell("place", "-2", escape(short_place(location)), location.method);
  }

  void draw_heading(std::size_t lane) {
    const std::string& name = lanes_[lane - 1];
    cell(lane == 1 ? "lane framework" : "lane", std::to_string(lane), escape(name), class_of(name));
  }

  void draw_arrow(std::string_view kind, std::size_t lane, const std::string& badge, const engine::Step& step) {
    ++row_;
    cell(kind, fmt::format("1/{}", lane), badge + "<code>" + escape(step.text) + "</code>",
         step.rules.empty() ? "" : fmt::format("Allowed by {}", fmt::join(step.rules, ", ")));
    draw_place(step.location);
  }

  void draw_folded(std::span<const Scene> fillers) {
    ++row_;
    cell("folded", "1/-2",
         fmt::format("<b>{}–{}</b><code>{}</code>", told_ + 1, told_ + fillers.size(), escape(name_callbacks(fillers))),
         "Callbacks that must come first, and do nothing that matters here");
    told_ += fillers.size();
  }

  void draw_scene(const Scene& scene, std::string_view failure) {
    const std::size_t lane = lane_of(scene);
    const std::string beside = fmt::format("{}/-2", lane);
    const std::size_t first_row = row_ + 1;
    ++told_;
    if (scene.callback != nullptr) {
      draw_arrow(scene.is_filler() ? "callback filler" : "callback", lane, fmt::format("<b>{}</b>", told_),
                 *scene.callback);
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
    markup_ += fmt::format(R"(<i class="{}" style="grid-area:{}/{}/{}"></i>)", failure.empty() ? "box" : "box failing",
                           first_row, lane, row_ + 1);
  }

  const engine::Witness& witness_;
  const std::vector<Scene> scenes_;
  std::vector<std::string> lanes_ = {"Android framework"};
  std::string markup_;
  std::size_t row_ = 1;
  std::size_t told_ = 0;
};

}  // namespace

std::string sequence_diagram(const engine::Witness& witness, std::string_view failure) {
  return Diagram(witness).draw(failure);
}

}  // namespace hindsight::report
