#include "bytecode/parts.h"

#include <algorithm>
#include <optional>
#include <tuple>

#include <fmt/format.h>

#include "bytecode/container.h"
#include "bytecode/resources/xml.h"
#include "bytecode/size_limits.h"
#include "support/error.h"

namespace hindsight::bytecode {
namespace {

using Role = Part::Role;

enum class Packaging { Apk, Bundle, Aar, Jar };

bool is_dex_name(std::string_view path) {
  return path.starts_with("classes") && path.ends_with(".dex") && path.find('/') == std::string_view::npos;
}

/// Shrinkers move resources out of `res/layout`, or out of `res`, and may drop their extension.
bool may_be_xml_resource(std::string_view path) {
  if (path.starts_with("assets/") || path.starts_with("META-INF/") || path.starts_with("res/raw")) return false;
  return path.ends_with(".xml") || (path.starts_with("res/") && path.find('.') == std::string_view::npos);
}

Packaging packaging_of(const Container& container) {
  if (container.find("base/manifest/AndroidManifest.xml") != nullptr) return Packaging::Bundle;
  if (std::ranges::any_of(container.entries(), is_dex_name, &Container::Entry::path)) return Packaging::Apk;
  if (container.find("classes.jar") != nullptr) return Packaging::Aar;
  return container.find("resources.arsc") != nullptr ? Packaging::Apk : Packaging::Jar;
}

std::optional<Role> role_in_apk(std::string_view path) {
  if (is_dex_name(path)) return Role::Dex;
  if (path == "AndroidManifest.xml") return Role::Manifest;
  if (path == "resources.arsc" || path == "resources.pb") return Role::ResourceTable;
  return may_be_xml_resource(path) ? std::optional(Role::Resource) : std::nullopt;
}

std::optional<Role> role_in_bundle(std::string_view path) {
  if (path == "BUNDLE-METADATA/com.android.tools.build.obfuscation/proguard.map") return Role::Mapping;
  const std::string_view in_module = path.substr(path.find('/') + 1);
  if (in_module.starts_with("dex/") && is_dex_name(in_module.substr(4))) return Role::Dex;
  if (in_module == "manifest/AndroidManifest.xml") return Role::Manifest;
  return in_module.starts_with("res") ? role_in_apk(in_module) : std::nullopt;
}

std::optional<Role> role_in_jar(std::string_view path) {
  if (path == "AndroidManifest.xml") return Role::Manifest;
  if (path.starts_with("res/") && path.ends_with(".xml")) return role_in_apk(path);
  // `META-INF/versions` holds variants for later JDKs, and `._` starts the metadata that macOS adds to archives.
  const std::string_view file = path.substr(path.rfind('/') + 1);
  const bool is_class = file.ends_with(".class") && file != "module-info.class" && !file.starts_with("._");
  return is_class && !path.starts_with("META-INF/") ? std::optional(Role::ClassFile) : std::nullopt;
}

std::optional<Role> role_of(std::string_view path, Packaging packaging) {
  if (packaging == Packaging::Apk) return role_in_apk(path);
  if (packaging == Packaging::Bundle) return role_in_bundle(path);
  const bool is_jar = path == "classes.jar" || (path.starts_with("libs/") && path.ends_with(".jar"));
  return packaging == Packaging::Aar && is_jar ? Role::NestedJar : role_in_jar(path);
}

/// Built apps also hold XML files that are plain data, and resources of other kinds without an extension.
bool is_xml_resource(std::string_view bytes, Packaging packaging) {
  if (packaging == Packaging::Bundle) return bytes.starts_with('\x0a');
  return packaging != Packaging::Apk || resources::is_binary_xml(bytes);
}

std::uint64_t size_limit_of(Role role) {
  if (role == Role::Manifest || role == Role::Resource) return kLargestXml;
  return role == Role::Mapping ? kLargestMapping : kLargestPart;
}

struct WantedEntry {
  const Container::Entry* entry;
  Role role;

  /// A bundle's base module comes first, a manifest before its resources, and `classes2.dex` before `classes10.dex`.
  auto order() const {
    return std::tuple(!entry->path.starts_with("base/"), role, role == Role::Dex ? entry->path.size() : 0, entry);
  }
};

class PartCollector {
 public:
  std::vector<Part> collect(const std::vector<std::filesystem::path>& inputs) && {
    for (const std::filesystem::path& input : inputs) {
      const InputFormat format = format_of(input);
      if (format == InputFormat::Folder || format == InputFormat::Archive) {
        const auto container = format == InputFormat::Folder ? open_folder(input) : open_archive(input);
        add_entries(*container, packaging_of(*container), input.string());
      } else {
        parts_.push_back(
            {format == InputFormat::Dex ? Role::Dex : Role::ClassFile, input.string(), read_file(input, kLargestPart)});
        count(parts_.back().bytes.size(), input.string());
      }
    }
    return std::move(parts_);
  }

 private:
  void count(std::uint64_t size, const std::string& input) {
    total_size_ += size;
    if (total_size_ > kLargestApp) {
      throw InputError(fmt::format("{}: the app's code and resources expand to over the limit of {} MiB", input,
                                   kLargestApp / kMiB));
    }
  }

  /// Checks every size before anything is expanded.
  std::vector<WantedEntry> select_entries(const Container& container, Packaging packaging, const std::string& name) {
    std::vector<WantedEntry> wanted;
    for (const Container::Entry& entry : container.entries()) {
      const std::optional<Role> role = role_of(entry.path, packaging);
      if (!role) continue;
      enforce_size_limit(container.name_of(entry), entry.size, size_limit_of(*role));
      count(entry.size, name);
      wanted.push_back({&entry, *role});
    }
    std::ranges::sort(wanted, {}, &WantedEntry::order);
    return wanted;
  }

  void add_entries(Container& container, Packaging packaging, const std::string& name) {
    for (const auto& [entry, role] : select_entries(container, packaging, name)) {
      Part part{role, container.name_of(*entry), container.read(*entry), packaging == Packaging::Bundle, entry->path};
      if (role == Role::NestedJar) {
        add_entries(*open_archive_in_memory(std::move(part.bytes), part.name), Packaging::Jar, part.name);
      } else if (role != Role::Resource || is_xml_resource(part.bytes, packaging)) {
        parts_.push_back(std::move(part));
      }
    }
  }

  std::vector<Part> parts_;
  std::uint64_t total_size_ = 0;
};

}  // namespace

InputFormat format_of(const std::filesystem::path& input) {
  std::error_code reported_by_reading;
  if (std::filesystem::is_directory(input, reported_by_reading)) return InputFormat::Folder;
  const std::string magic = read_file_start(input, 4);
  if (magic.starts_with("PK")) return InputFormat::Archive;
  if (magic == "dex\n") return InputFormat::Dex;
  if (magic == "\xca\xfe\xba\xbe") return InputFormat::ClassFile;
  const char* cause = "not an APK, AAB, AAR, JAR, DEX or class file; give the app's build output";
  if (magic.empty()) cause = "the file is empty";
  if (magic == "dey\n" || magic == "cdex" || magic == "vdex") cause = "DEX that a device has optimised; give the APK";
  throw InputError(fmt::format("{}: {}", input.string(), cause));
}

std::vector<Part> read_parts(const std::vector<std::filesystem::path>& inputs) {
  return PartCollector().collect(inputs);
}

}  // namespace hindsight::bytecode
