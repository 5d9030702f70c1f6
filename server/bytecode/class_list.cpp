#include "bytecode/class_list.h"

#include <algorithm>
#include <string_view>

#include "bytecode/container.h"
#include "bytecode/parts.h"
#include "bytecode/size_limits.h"

namespace hindsight::bytecode {
namespace {

void add_class_files(Container& container, std::vector<std::string>& names) {
  constexpr std::string_view kExtension = ".class";
  for (const Container::Entry& entry : container.entries()) {
    if (!entry.path.ends_with(kExtension)) continue;
    std::ranges::replace(names.emplace_back(entry.path, 0, entry.path.size() - kExtension.size()), '/', '.');
  }
}

}  // namespace

std::vector<std::string> list_class_files(const std::filesystem::path& library) {
  std::vector<std::string> names;
  const InputFormat format = format_of(library);
  if (format != InputFormat::Folder && format != InputFormat::Archive) return names;
  const auto container = format == InputFormat::Folder ? open_folder(library) : open_archive(library);
  add_class_files(*container, names);
  // An AAR keeps them in a jar.
  if (const Container::Entry* jar = container->find("classes.jar")) {
    enforce_size_limit(container->name_of(*jar), jar->size, kLargestPart);
    add_class_files(*open_archive_in_memory(container->read(*jar), container->name_of(*jar)), names);
  }
  return names;
}

}  // namespace hindsight::bytecode
