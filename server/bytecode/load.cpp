#include "bytecode/load.h"

#include <algorithm>
#include <iterator>
#include <unordered_map>

#include <fmt/format.h>

#include "bytecode/byte_reader.h"
#include "bytecode/container.h"
#include "bytecode/dex/reader.h"
#include "bytecode/index/framework_index.h"
#include "bytecode/jvm/class_file.h"
#include "bytecode/kotlin_lazy.h"
#include "bytecode/mapping/obfuscation.h"
#include "bytecode/mapping/restore.h"
#include "bytecode/parts.h"
#include "bytecode/resources/resources.h"
#include "bytecode/size_limits.h"

namespace hindsight::bytecode {
namespace {

/// Takes the bytes of the parts that hold code.
std::vector<program::Class> read_classes(std::vector<Part>& parts, const program::Program& program,
                                         dex::MissingLines missing_lines) {
  std::vector<program::Class> classes;
  for (Part& part : parts) {
    if (part.role != Part::Role::Dex && part.role != Part::Role::ClassFile) continue;
    std::ranges::move(part.role == Part::Role::Dex
                          ? dex::read_dex(std::move(part.bytes), part.name, program, missing_lines)
                          : jvm::read_class_file(std::move(part.bytes), part.name, program),
                      std::back_inserter(classes));
  }
  return classes;
}

program::Class as_framework(program::Class read) {
  read.origin = program::Origin::Framework;
  return read;
}

/// Of the thousands of classes in `android.jar`, an app needs a few hundred.
program::Program::Library lazy_library(std::shared_ptr<Container> jar) {
  return [jar = std::move(jar)](Symbol name, const program::Program& program) -> std::optional<program::Class> {
    std::string path = name.str();
    std::ranges::replace(path, '.', '/');
    const Container::Entry* entry = jar->find(path + ".class");
    if (entry == nullptr) return std::nullopt;
    enforce_size_limit(jar->name_of(*entry), entry->size, kLargestPart);
    program::Class found = std::move(jvm::read_class_file(jar->read(*entry), jar->name_of(*entry), program).front());
    return found.name == name ? std::optional(as_framework(std::move(found))) : std::nullopt;
  };
}

program::Program::Library eager_library(const std::filesystem::path& path, const program::Program& program) {
  std::vector<Part> parts = read_parts({path});
  std::unordered_map<Symbol, program::Class> classes;
  for (program::Class& read : read_classes(parts, program, dex::MissingLines::Zero)) {
    const Symbol name = read.name;
    classes.try_emplace(name, as_framework(std::move(read)));
  }
  if (classes.empty()) throw InputError(fmt::format("{}: it holds no framework classes", path.string()));
  return [classes = std::move(classes)](Symbol name, const program::Program&) {
    const auto found = classes.find(name);
    return found == classes.end() ? std::nullopt : std::optional(found->second);
  };
}

program::Program::Library framework_library(const std::filesystem::path& path, const program::Program& program) {
  if (format_of(path) == InputFormat::Archive) {
    auto jar = open_archive_in_memory(read_file(path, kLargestPart), path.string());
    if (std::ranges::any_of(jar->entries(), [](const auto& entry) { return entry.path.ends_with(".class"); })) {
      return lazy_library(std::move(jar));
    }
  }
  return eager_library(path, program);
}

void add_classes(std::vector<Part>& parts, dex::MissingLines missing_lines, program::Program& program) {
  for (program::Class& read : read_classes(parts, program, missing_lines)) program.add_class(std::move(read));
}

/// The mapping that the user gave, else the one inside a bundle.
std::optional<Part> take_mapping(const Inputs& inputs, std::vector<Part>& parts) {
  if (inputs.mapping)
    return Part{Part::Role::Mapping, inputs.mapping->string(), read_file(*inputs.mapping, kLargestMapping)};
  const auto bundled = std::ranges::find(parts, Part::Role::Mapping, &Part::role);
  if (bundled == parts.end()) return std::nullopt;
  return std::move(*bundled);
}

/// False, and nothing is added, if the mapping is empty.
bool add_restored_classes(std::vector<Part>& parts, Part text, program::App& app) {
  auto file = naming_file(text.name, [&] {
    auto parsed = std::make_unique<const mapping::MappingFile>(std::move(text.bytes));
    mapping::expect_same_build(*parsed, parts);
    return parsed;
  });
  if (file->classes().empty()) {
    app.warnings.push_back(fmt::format(
        "the mapping {} is empty, so no name or line was restored. Give the mapping.txt that was written with this "
        "app, or none",
        text.name));
    return false;
  }
  if (auto warning = mapping::inlining_warning(*file)) app.warnings.push_back(std::move(*warning));
  auto shrunk = std::make_unique<program::Program>();
  add_classes(parts, dex::MissingLines::Address, *shrunk);
  shrunk->add_library(find_in_framework_index);
  naming_file(text.name, [&] {
    mapping::expect_same_classes(*file, *shrunk);
    mapping::restore_classes(std::move(shrunk), std::move(file), app.program);
  });
  return true;
}

/// A folder of downloads, or an XAPK, holds apps without being one.
std::string advice_for_no_code(const std::filesystem::path& input) {
  const InputFormat format = format_of(input);
  if (format == InputFormat::Folder || format == InputFormat::Archive) {
    const auto container = format == InputFormat::Folder ? open_folder(input) : open_archive(input);
    const Container::Entry* largest = nullptr;
    for (const Container::Entry& entry : container->entries()) {
      const std::filesystem::path extension = std::filesystem::path(entry.path).extension();
      const bool is_app = extension == ".apk" || extension == ".aab" || extension == ".aar" || extension == ".dex";
      if (is_app && (largest == nullptr || entry.size > largest->size)) largest = &entry;
    }
    if (largest != nullptr) {
      return fmt::format(" of its own. {} the app that lies in it, such as {}",
                         format == InputFormat::Folder ? "Give" : "Unpack it, and give", container->name_of(*largest));
    }
  }
  return ": no DEX and no class files. Build the app, and give its base APK or its compiled classes";
}

void read_app(const Inputs& inputs, program::App& app) {
  std::vector<Part> parts = read_parts(inputs.app);
  std::optional<Part> text = take_mapping(inputs, parts);
  if (!text || !add_restored_classes(parts, std::move(*text), app)) {
    add_classes(parts, dex::MissingLines::Zero, app.program);
    if (auto warning = mapping::obfuscation_warning(app.program)) app.warnings.push_back(std::move(*warning));
  }
  if (app.program.classes().empty()) {
    const std::filesystem::path& input = inputs.app.front();
    throw InputError(fmt::format("{}: it holds no code{}", input.string(), advice_for_no_code(input)));
  }
  add_lazy_classes(app.program);
  resources::read_resources(parts, app);
}

}  // namespace

std::shared_ptr<const program::App> load(const Inputs& inputs) {
  auto app = std::make_shared<program::App>();
  for (const std::filesystem::path& path : inputs.framework)
    app->program.add_library(framework_library(path, app->program));
  app->program.add_library(find_in_framework_index);
  if (!inputs.app.empty()) read_app(inputs, *app);
  return app;
}

}  // namespace hindsight::bytecode
