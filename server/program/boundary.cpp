// An app's files do not say which classes its authors wrote. The inference starts from the manifest, or from the
// classes that look like components, and adds the same authors' other modules and whatever refers to app code, which
// no library can. In doubt it takes a package in: that costs time, while leaving app code out loses findings.

#include "program/boundary.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include <fmt/format.h>

#include "program/hierarchy.h"
#include "program/packages.h"
#include "program/references.h"

namespace hindsight::program {
namespace {

std::string_view without_package(std::string_view name) { return name.substr(name.rfind('.') + 1); }

bool may_be_merged(const Class& candidate) {
  return candidate.access.has(Access::Synthetic) ||
         std::ranges::any_of(candidate.fields, [](const Field& field) { return field.name == "$r8$classId"; });
}

/// The classes of one organisation, apart from known libraries.
struct Authorship {
  std::vector<const Class*> classes;
  /// Filled when first needed, since that decodes all their code.
  std::optional<std::unordered_set<Symbol>> references;

  const std::unordered_set<Symbol>& referenced_types() {
    if (!references) {
      references.emplace();
      for (const Class* member : classes) add_referenced_types(*member, *references);
    }
    return *references;
  }
};

class BoundaryInference {
 public:
  explicit BoundaryInference(const App& app) : app_(app), hierarchy_(app.program) {
    for (const Class& defined : app.program.classes()) {
      const std::string_view package = package_of(defined.name.view());
      const std::string_view simple_name = without_package(defined.name.view());
      packages_.insert(package);
      if (simple_name == "R" || simple_name == "BuildConfig") modules_.insert(package);
      if (is_known_library(package)) {
        library_classes_.push_back(&defined);
      } else {
        authors_[organisation_of(package)].classes.push_back(&defined);
      }
    }
  }

  Boundary run() && {
    if (app_.manifest) {
      take_manifest_package(*app_.manifest);
      take_declared_components(*app_.manifest);
    }
    if (boundary_.packages.empty() && !library_classes_.empty()) take_independent_components();
    if (boundary_.packages.empty()) take_all();
    take_sibling_modules();
    take_dependants();
    take_merged_classes();
    std::ranges::sort(boundary_.packages, {}, &Boundary::Package::prefix);
    return std::move(boundary_);
  }

 private:
  bool is_taken(std::string_view class_name) const {
    return std::ranges::any_of(boundary_.packages,
                               [&](const auto& taken) { return lies_within(class_name, taken.prefix); });
  }

  void take(std::string_view prefix, std::string reason) {
    const auto covers = [](std::string_view outer, std::string_view inner) {
      return outer.empty() ? inner.empty() : lies_within(inner, outer);
    };
    if (std::ranges::any_of(boundary_.packages, [&](const auto& taken) { return covers(taken.prefix, prefix); }))
      return;
    std::erase_if(boundary_.packages, [&](const auto& taken) { return covers(prefix, taken.prefix); });
    boundary_.packages.push_back({std::string(prefix), std::move(reason)});
  }

  /// The outermost package around the class that has the `R` or `BuildConfig` of a Gradle module, else its own.
  std::string_view module_of(const Class& member) const {
    std::string_view module = package_of(member.name.view());
    for (std::string_view outer = module; !outer.empty(); outer = package_of(outer)) {
      if (modules_.contains(outer)) module = outer;
    }
    return module;
  }

  void take_modules(const Authorship& author, const std::string& reason) {
    for (const Class* member : author.classes) {
      if (!is_taken(member->name.view())) take(module_of(*member), reason);
    }
  }

  bool has_classes_within(std::string_view prefix) const {
    return std::ranges::any_of(packages_, [&](std::string_view package) { return lies_within(package, prefix); });
  }

  void take_manifest_package(const Manifest& manifest) {
    const std::string_view id = manifest.package;
    if (id.empty()) return;
    if (has_classes_within(id)) return take(id, "is the manifest's package");
    for (auto stem = package_of(id); !stem.empty() && lies_within(stem, organisation_of(id)); stem = package_of(stem)) {
      if (modules_.contains(stem) || (packages_.contains(stem) && !is_known_library(stem))) {
        return take(stem, fmt::format("is the application id {} without its suffix", id));
      }
    }
  }

  void take_declared_components(const Manifest& manifest) {
    for (const std::string& name : manifest.components) {
      const Class* component = app_.program.find(app_.program.symbol(name));
      if (component == nullptr || component->origin != Origin::Input || is_known_library(name)) continue;
      take(module_of(*component),
           fmt::format("declares the {} {}", kind_of(*component).value_or("component"), without_package(name)));
    }
  }

  std::optional<std::string_view> kind_of(const Class& candidate) const {
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kKinds{
        {{"android.app.Application", "application class"},
         {"android.app.Activity", "activity"},
         {"android.app.Service", "service"},
         {"android.content.BroadcastReceiver", "receiver"},
         {"android.content.ContentProvider", "provider"}}};
    for (const auto& [type, kind] : kKinds) {
      if (hierarchy_.is_subtype(candidate.name, app_.program.symbol(type))) return kind;
    }
    return std::nullopt;
  }

  bool is_used_by_others(std::string_view organisation) {
    return std::ranges::any_of(authors_, [&](auto& other) {
      return other.first != organisation && std::ranges::any_of(other.second.referenced_types(), [&](Symbol type) {
               return organisation_of(package_of(type.view())) == organisation;
             });
    });
  }

  /// With libraries bundled and no manifest, the app is the code with components that nothing else builds on.
  void take_independent_components() {
    for (const auto& [organisation, author] : authors_) {
      const auto component =
          std::ranges::find_if(author.classes, [&](const Class* c) { return kind_of(*c).has_value(); });
      if (component == author.classes.end() || is_used_by_others(organisation)) continue;
      const Class& found = **component;
      take(module_of(found), fmt::format("defines the {} {}", *kind_of(found), without_package(found.name.view())));
    }
  }

  void take_all() {
    for (const auto& [organisation, author] : authors_) take_modules(author, "is not a known library");
    if (authors_.empty()) take_modules({library_classes_, {}}, "is all that the input holds");
  }

  void take_sibling_modules() {
    std::map<std::string, std::string, std::less<>> seeds;
    if (app_.manifest && !app_.manifest->package.empty()) {
      seeds.emplace(organisation_of(app_.manifest->package), app_.manifest->package);
    }
    for (const auto& taken : boundary_.packages) seeds.emplace(organisation_of(taken.prefix), taken.prefix);
    for (const auto& [organisation, seed] : seeds) {
      const auto author = authors_.find(organisation);
      if (author != authors_.end()) take_modules(author->second, fmt::format("shares {} with {}", organisation, seed));
    }
  }

  /// The first in the alphabet, so that reasons are the same in every run.
  std::optional<std::string_view> first_app_type(const std::unordered_set<Symbol>& types) const {
    std::optional<std::string_view> first;
    for (const Symbol type : types) {
      if (!is_taken(type.view()) || (first && *first < type.view())) continue;
      const Class* defined = app_.program.find(type);
      if (defined != nullptr && defined->origin == Origin::Input) first = type.view();
    }
    return first;
  }

  void take_dependants() {
    for (bool grew = true; grew;) {
      grew = false;
      for (auto& [organisation, author] : authors_) {
        if (std::ranges::all_of(author.classes, [&](const Class* c) { return is_taken(c->name.view()); })) continue;
        if (const auto used = first_app_type(author.referenced_types())) {
          take_modules(author, fmt::format("refers to {}", *used));
          grew = true;
        }
      }
    }
  }

  /// R8 merges lambdas and other classes of one shape, and may name the result after a library's.
  void take_merged_classes() {
    for (const Class* candidate : library_classes_) {
      if (!may_be_merged(*candidate) || is_taken(candidate->name.view())) continue;
      std::unordered_set<Symbol> types;
      add_referenced_types(*candidate, types);
      if (const auto used = first_app_type(types)) take(candidate->name.view(), fmt::format("refers to {}", *used));
    }
  }

  const App& app_;
  Hierarchy hierarchy_;
  std::set<std::string_view> packages_;
  std::set<std::string_view> modules_;
  std::map<std::string_view, Authorship> authors_;
  std::vector<const Class*> library_classes_;
  Boundary boundary_;
};

}  // namespace

bool Boundary::is_app_code(const Class& candidate) const {
  if (candidate.origin != Origin::Input && candidate.origin != Origin::Lambda) return false;
  return std::ranges::any_of(
      packages, [&](const Package& package) { return lies_within(candidate.name.view(), package.prefix); });
}

Boundary draw_boundary(const App& app, const std::vector<std::string>& prefixes) {
  if (prefixes.empty()) return BoundaryInference(app).run();
  Boundary boundary;
  for (const std::string& prefix : prefixes) {
    // People also write `com.example.` and `com.example.*`.
    boundary.packages.push_back({prefix.substr(0, prefix.find_last_not_of(".*") + 1), "was named as app code"});
  }
  return boundary;
}

}  // namespace hindsight::program
