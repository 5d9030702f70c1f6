#pragma once

// The three encodings of Android's XML. Each reader visits the elements in document order, or throws `InputError`.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace hindsight::bytecode::resources {

/// Only names of classes and methods matter here, so a reader may give a longer string as empty.
inline constexpr std::size_t kLongestName = 512;

struct XmlElement {
  struct Attribute {
    /// Without its namespace.
    std::string name;
    /// Empty, or starting with `@` or `?`, if it is not a plain string.
    std::string value;
    /// In an APK, the id of the resource that it stands for, or 0.
    std::uint32_t reference = 0;
  };
  std::string name;
  std::vector<Attribute> attributes;
  /// Kept by text XML alone, where it holds the value of a resource.
  std::string text;

  /// Empty if there is no such attribute.
  std::string_view value_of(std::string_view attribute) const {
    for (const Attribute& one : attributes) {
      if (one.name == attribute) return one.value;
    }
    return {};
  }
};

/// The value of a resource in one configuration. That of a file is its path.
struct TableEntry {
  std::uint32_t id = 0;
  std::string text;
  std::uint32_t reference = 0;
};

using EntryVisitor = std::function<void(TableEntry)>;
using ElementVisitor = std::function<void(const XmlElement&)>;
using StringVisitor = std::function<void(std::string_view)>;

/// As in an APK.
bool is_binary_xml(std::string_view bytes);
void read_binary_xml(std::string_view bytes, const ElementVisitor& visit);
/// The string values in an APK's `resources.arsc`.
void read_binary_table(std::string_view bytes, const StringVisitor& visit);
void read_table_entries(std::string_view bytes, const EntryVisitor& visit);

/// As in an AAB.
void read_protobuf_xml(std::string_view bytes, const ElementVisitor& visit);
/// The string values in an AAB's `resources.pb`.
void read_protobuf_table(std::string_view bytes, const StringVisitor& visit);

/// As in an AAR. Leaves out `tools:` attributes, which only the editor reads.
void read_text_xml(std::string_view bytes, const ElementVisitor& visit);

}  // namespace hindsight::bytecode::resources
