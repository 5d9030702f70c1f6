#pragma once

#include <map>
#include <string>
#include <vector>

#include "bytecode/resources/xml.h"
#include "program/layout_index.h"

namespace hindsight::bytecode::resources {

/// Gathers an APK's compiled XML files, and then its table, into the index of its layouts.
class LayoutReader {
 public:
  void note_element(const std::string& path, const XmlElement& element);
  void note_table(std::string_view bytes);

  /// Empty if a table cannot be followed. Obfuscators damage tables in ways that Android overlooks.
  program::LayoutIndex finish() &&;

 private:
  std::map<std::string, program::LayoutIndex::File> files_;
  std::vector<TableEntry> entries_;
  bool is_damaged_ = false;
};

}  // namespace hindsight::bytecode::resources
