#include "bytecode/resources/resources.h"

#include <set>
#include <unordered_set>
#include <utility>

#include "bytecode/byte_reader.h"
#include "bytecode/resources/layout_reader.h"
#include "bytecode/resources/xml.h"

namespace hindsight::bytecode::resources {
namespace {

void read_xml(const Part& part, const ElementVisitor& visit) {
  if (is_binary_xml(part.bytes)) return read_binary_xml(part.bytes, visit);
  (part.in_bundle ? read_protobuf_xml : read_text_xml)(part.bytes, visit);
}

bool can_handle_clicks(const program::Method& method) {
  const std::vector<Symbol>& parameters = method.signature->parameters;
  return method.access.has(program::Access::Public) && parameters.size() == 1 &&
         (parameters.front() == "android.view.View" || parameters.front() == "android.view.MenuItem");
}

class ResourceReader {
 public:
  explicit ResourceReader(program::App& app) : app_(app) {
    for (const program::Class& defined : app.program.classes()) {
      defined_classes_.insert(defined.name.view());
      for (const program::Method& method : defined.methods) {
        if (can_handle_clicks(method)) possible_handlers_.insert(method.name.view());
      }
    }
  }

  void read(const Part& part) {
    if (part.role == Part::Role::Manifest) read_manifest(part);
    if (part.role == Part::Role::Resource) {
      read_xml(part, [&](const XmlElement& element) {
        note_element(element);
        if (is_binary_xml(part.bytes)) layouts_.note_element(part.path, element);
      });
    }
    if (part.role == Part::Role::ResourceTable) {
      (part.in_bundle ? read_protobuf_table : read_binary_table)(part.bytes, [&](auto value) { note_value(value); });
      if (!part.in_bundle) layouts_.note_table(part.bytes);
    }
  }

  program::Layouts layouts() && {
    return {{classes_.begin(), classes_.end()},
            {click_handlers_.begin(), click_handlers_.end()},
            std::move(layouts_).finish()};
  }

 private:
  void read_manifest(const Part& part) {
    bool has_root = false;
    read_xml(part, [&](const XmlElement& element) {
      if (std::exchange(has_root, true)) return note_manifest_element(element);
      if (element.name != "manifest") throw InputError("its outermost element is not <manifest>");
      package_ = element.value_of("package").substr(0, kLongestName);
      if (!app_.manifest) app_.manifest.emplace();
      if (app_.manifest->package.empty()) app_.manifest->package = package_;
    });
    if (!has_root) throw InputError("it has no <manifest> element");
  }

  void note_manifest_element(const XmlElement& element) {
    static const std::set<std::string_view> component_tags{"application", "activity", "service", "receiver",
                                                           "provider"};
    const std::string_view name = element.value_of("name");
    const bool is_component = component_tags.contains(element.name) && !name.empty();
    if (is_component) {
      std::string component =
          qualified(name.find('.') == std::string_view::npos ? "." + std::string(name) : std::string(name));
      if (components_.insert(component).second) app_.manifest->components.push_back(std::move(component));
    }
    // Backup agents, start-up initialisers and the like are made by name too.
    if (element.name != "application" && element.name != "meta-data" && element.name != "instrumentation") return;
    for (const auto& [attribute, value, reference] : element.attributes) {
      if (!is_component || attribute != "name") note_class(value);
    }
  }

  /// A name that starts with a dot is relative to the package of the last manifest, which precedes its resources.
  std::string qualified(std::string_view name) const {
    if (!name.starts_with('.')) return std::string(name);
    return package_.empty() ? std::string(name.substr(1)) : package_ + std::string(name);
  }

  void note_class(std::string_view name) {
    if (name.find('.') == std::string_view::npos) return;
    if (const auto found = defined_classes_.find(qualified(name)); found != defined_classes_.end())
      classes_.insert(*found);
  }

  void note_value(std::string_view value) {
    note_class(value);
    if (possible_handlers_.contains(value)) click_handlers_.emplace(value);
  }

  void note_element(const XmlElement& element) {
    note_class(element.name);
    note_value(element.text);
    for (const auto& [attribute, value, reference] : element.attributes) {
      note_class(value);
      if (attribute == "onClick" && value.find_first_of("@?") != 0 && !value.empty()) click_handlers_.insert(value);
    }
  }

  program::App& app_;
  std::unordered_set<std::string_view> defined_classes_;
  std::unordered_set<std::string_view> possible_handlers_;
  std::string package_;
  std::unordered_set<std::string> components_;
  std::set<std::string_view> classes_;
  std::set<std::string> click_handlers_;
  LayoutReader layouts_;
};

}  // namespace

void read_resources(const std::vector<Part>& parts, program::App& app) {
  ResourceReader reader(app);
  for (const Part& part : parts) naming_file(part.name, [&] { reader.read(part); });
  app.layouts = std::move(reader).layouts();
}

}  // namespace hindsight::bytecode::resources
