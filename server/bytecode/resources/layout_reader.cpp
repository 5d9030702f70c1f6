#include "bytecode/resources/layout_reader.h"

#include "support/error.h"

namespace hindsight::bytecode::resources {

void LayoutReader::note_element(const std::string& path, const XmlElement& element) {
  program::LayoutIndex::File& file = files_[path];
  if (element.name.find('.') != std::string::npos) file.classes.insert(element.name);
  bool includes = false;
  for (const auto& [name, value, reference] : element.attributes) {
    if (name == "layout" && element.name == "include" && reference != 0) {
      file.included.push_back(reference);
      includes = true;
    } else if (name == "name" || name == "class") {
      value.empty() ? void(file.is_opaque = true) : void(file.classes.insert(value));
    }
  }
  file.is_opaque = file.is_opaque || element.name == "fragment" || (element.name == "include" && !includes);
}

void LayoutReader::note_table(std::string_view bytes) {
  try {
    read_table_entries(bytes, [&](TableEntry entry) {
      // Most strings are text, and need not be kept.
      if (!files_.contains(entry.text)) entry.text.clear();
      entries_.push_back(std::move(entry));
    });
  } catch (const InputError&) {
    is_damaged_ = true;
  }
}

program::LayoutIndex LayoutReader::finish() && {
  program::LayoutIndex index;
  if (is_damaged_) return index;
  std::map<std::string, std::size_t> numbers;
  for (auto& [path, file] : files_) numbers[path] = index.add(std::move(file));
  const std::size_t unknown = index.add({.is_opaque = true});
  for (const auto& [id, text, reference] : entries_) {
    const auto file = numbers.find(text);
    index.assign(id, file != numbers.end() ? file->second
                     : reference != 0      ? index.add({.included = {reference}})
                                           : unknown);
  }
  return index;
}

}  // namespace hindsight::bytecode::resources
