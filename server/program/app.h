#pragma once

#include <optional>
#include <string>
#include <vector>

#include "program/layout_index.h"
#include "program/program.h"

namespace hindsight::program {

struct Manifest {
  std::string package;
  /// The application class and every activity, service, receiver and provider, by full class name.
  std::vector<std::string> components;
};

/// What an app's XML resources say about its code.
struct Layouts {
  /// Custom views, preferences and fragments, which the framework makes by name.
  std::vector<std::string> classes;
  /// The method names of `android:onClick`.
  std::vector<std::string> click_handlers;
  /// Empty unless the app is an APK.
  LayoutIndex index;
};

/// Everything that was read from an app's files. It cannot move, since lazy methods refer to its program.
struct App {
  Program program;
  std::optional<Manifest> manifest;
  Layouts layouts;
  /// What the user should know about how far the input could be checked.
  std::vector<std::string> warnings;
};

}  // namespace hindsight::program
