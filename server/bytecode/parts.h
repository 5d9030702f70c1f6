#pragma once

// Takes an app's files apart. A file's format is told by its content, never by its extension.

#include <filesystem>
#include <string>
#include <vector>

namespace hindsight::bytecode {

/// A file, or an entry of an archive or folder, that says something about the app's code.
struct Part {
  enum class Role { Dex, ClassFile, Manifest, Resource, ResourceTable, Mapping, NestedJar };

  Role role;
  /// For messages.
  std::string name;
  std::string bytes;
  /// An AAB holds its resources as protocol buffers.
  bool in_bundle = false;
  /// Within its archive or folder.
  std::string path;
};

enum class InputFormat { Folder, Archive, Dex, ClassFile };

/// Throws `InputError` for a file of any other kind.
InputFormat format_of(const std::filesystem::path& input);

/// The parts of all the inputs, in class path order, with nested jars opened. Throws `InputError`.
std::vector<Part> read_parts(const std::vector<std::filesystem::path>& inputs);

}  // namespace hindsight::bytecode
