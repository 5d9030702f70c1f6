#include "report/inspection.h"

#include <string_view>

#include <fmt/format.h>

#include "program/packages.h"
#include "report/wording.h"
#include "support/error.h"

namespace hindsight::report {
namespace {

void add_class(Inspection::Size& size, const program::Class& added) {
  ++size.classes;
  for (const program::Method& method : added.methods) size.methods_with_code += method.decode ? 1 : 0;
}

std::string library_of(std::string_view class_name) {
  std::size_t end = 0;
  for (int parts = 0; parts < 3 && class_name.find('.', end + 1) != std::string_view::npos; ++parts) {
    end = class_name.find('.', end + 1);
  }
  return std::string(class_name.substr(0, end));
}

std::string shown_package(const std::string& name) { return name.empty() ? "(unnamed package)" : printable(name); }

std::string size_text(const Inspection::Size& size) {
  return fmt::format("{}, {} with code", counted(size.classes, "class", "es"),
                     counted(size.methods_with_code, "method"));
}

std::string split_text(const Inspection& inspection) {
  std::string text = fmt::format("\nApp code, which is analysed: {}\n", size_text(inspection.app_code));
  for (const Inspection::AppPackage& package : inspection.packages) {
    text += fmt::format("  {:>6}  {}: {}\n", package.classes, shown_package(package.prefix), printable(package.reason));
  }
  text += fmt::format("\nLibraries, which count as the framework: {}\n",
                      counted(inspection.whole.classes - inspection.app_code.classes, "class", "es"));
  for (const auto& [name, classes] : inspection.libraries) {
    text += fmt::format("  {:>6}  {}\n", classes, shown_package(name));
  }
  return text;
}

/// One line for each framework method, with how often the app overrides or calls it.
std::string crossings_text(std::string_view heading, const std::vector<model::Crossing>& crossings) {
  std::map<std::string, std::size_t> counts;
  for (const model::Crossing& crossing : crossings) ++counts[crossing.framework_type + "." + crossing.method];
  std::string text = fmt::format("\n{}: {}\n", heading, crossings.size());
  for (const auto& [method, count] : counts) text += fmt::format("  {:>6}  {}\n", count, printable(method));
  return text;
}

std::string undescribed_text(const std::vector<model::UndescribedLibrary>& libraries) {
  std::string text = fmt::format("\nLibraries with callbacks that no rule describes: {}\n", libraries.size());
  for (const model::UndescribedLibrary& library : libraries) {
    text += fmt::format("  {:>6}  {}\n", library.callbacks.size(), printable(library.name));
    for (const std::string& callback : library.callbacks) text += fmt::format("{:12}{}\n", "", printable(callback));
  }
  return text;
}

}  // namespace

Inspection inspect(const workspace::LoadedApp& loaded) {
  Inspection inspection{.manifest = loaded.app->manifest, .warnings = loaded.app->warnings};
  for (const program::Boundary::Package& package : loaded.boundary.packages) inspection.packages.push_back({package});
  for (const program::Class& found : loaded.app->program.classes()) {
    if (found.origin != program::Origin::Input) continue;
    add_class(inspection.whole, found);
    if (!loaded.boundary.is_app_code(found)) {
      ++inspection.libraries[library_of(found.name.view())];
      continue;
    }
    add_class(inspection.app_code, found);
    for (Inspection::AppPackage& package : inspection.packages) {
      if (program::lies_within(found.name.view(), package.prefix)) ++package.classes;
    }
  }
  if (!workspace::has_app_code(loaded)) {
    inspection.warnings.emplace_back("there is no app code to verify; name the app's package with --package");
  }
  return inspection;
}

Inspection::Decoding decode_all(const program::Program& program) {
  Inspection::Decoding decoding;
  for (const program::Class& owner : program.classes()) {
    for (const program::Method& method : owner.methods) {
      if (!method.decode || owner.origin != program::Origin::Input) continue;
      try {
        decoding.instructions += method.decode().code.size();
        ++decoding.methods;
      } catch (const InputError& error) {
        decoding.failures.push_back(fmt::format("{}.{}: {}", owner.name.view(), method.name.view(), error.what()));
      }
    }
  }
  return decoding;
}

std::string to_text(const Inspection& inspection) {
  std::string text = fmt::format("Input: {}\n", size_text(inspection.whole));
  if (const auto& manifest = inspection.manifest) {
    text += fmt::format("Manifest: package {}, {}\n", printable(manifest->package),
                        counted(manifest->components.size(), "component"));
  }
  if (const auto& decoding = inspection.decoding) {
    text += fmt::format("Decoded: {}, {}, {}\n", counted(decoding->methods, "method"),
                        counted(decoding->instructions, "instruction"), counted(decoding->failures.size(), "failure"));
  }
  for (const std::string& warning : inspection.warnings) text += fmt::format("warning: {}\n", printable(warning));
  text += split_text(inspection);
  if (const auto& crossings = inspection.crossings) {
    text += crossings_text("Callbacks, where the framework enters the app", crossings->callbacks);
    text += crossings_text("Callins, where the app calls the framework", crossings->callins);
    if (!inspection.undescribed.empty()) text += undescribed_text(inspection.undescribed);
  }
  return text;
}

}  // namespace hindsight::report
