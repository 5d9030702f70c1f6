#include <fmt/format.h>
#include <pugixml.hpp>

#include "bytecode/resources/xml.h"
#include "support/error.h"

namespace hindsight::bytecode::resources {
namespace {

class ElementWalker : public pugi::xml_tree_walker {
 public:
  explicit ElementWalker(const ElementVisitor& visit) : visit_(visit) {}

  bool for_each(pugi::xml_node& node) override {
    if (node.type() != pugi::node_element) return true;
    XmlElement element{node.name(), {}, node.child_value()};
    for (const pugi::xml_attribute attribute : node.attributes()) {
      const std::string_view name = attribute.name();
      if (name.starts_with("tools:")) continue;
      element.attributes.push_back({std::string(name.substr(name.find(':') + 1)), attribute.value()});
    }
    visit_(element);
    return true;
  }

 private:
  const ElementVisitor& visit_;
};

}  // namespace

void read_text_xml(std::string_view bytes, const ElementVisitor& visit) {
  pugi::xml_document document;
  const auto result = document.load_buffer(bytes.data(), bytes.size(), pugi::parse_default | pugi::parse_trim_pcdata);
  if (!result) throw InputError(fmt::format("malformed XML at offset {}: {}", result.offset, result.description()));
  ElementWalker walker(visit);
  document.traverse(walker);
}

}  // namespace hindsight::bytecode::resources
