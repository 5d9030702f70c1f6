#pragma once

// What Hindsight sees in an app before it verifies anything.

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/survey.h"
#include "model/undescribed.h"
#include "workspace/loading.h"

namespace hindsight::report {

struct Inspection {
  struct Size {
    std::size_t classes = 0;
    std::size_t methods_with_code = 0;
  };
  struct AppPackage : program::Boundary::Package {
    std::size_t classes = 0;
  };
  struct Crossings {
    std::vector<model::Crossing> callbacks;
    std::vector<model::Crossing> callins;
  };
  struct Decoding {
    std::size_t methods = 0;
    std::size_t instructions = 0;
    /// One message for each method that could not be decoded.
    std::vector<std::string> failures;
  };

  /// Of the classes in the input's files, and so without those that the reader makes for lambdas.
  Size whole;
  Size app_code;
  std::optional<program::Manifest> manifest;
  std::vector<AppPackage> packages;
  /// The number of classes that are not app code, by the first three parts of their package.
  std::map<std::string, std::size_t> libraries;
  std::vector<std::string> warnings;
  std::optional<Crossings> crossings;
  /// Found along with the crossings.
  std::vector<model::UndescribedLibrary> undescribed;
  std::optional<Decoding> decoding;
};

/// Everything but `crossings`, `undescribed` and `decoding`.
Inspection inspect(const workspace::LoadedApp& loaded);

/// Lowers every method of the input, libraries included.
Inspection::Decoding decode_all(const program::Program& program);

std::string to_text(const Inspection& inspection);
std::string to_json(const Inspection& inspection);

}  // namespace hindsight::report
