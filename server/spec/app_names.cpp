#include "spec/app_names.h"

#include <algorithm>
#include <iterator>
#include <tuple>

#include "logic/printing.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

template <class Test>
std::vector<std::string> known_types_where(const Catalog& catalog, const AppNames& app, const Test& is_wanted) {
  std::set<std::string> types;
  std::ranges::copy_if(catalog.type_names(), std::inserter(types, types.end()), is_wanted);
  std::ranges::copy_if(app.framework_types, std::inserter(types, types.end()), is_wanted);
  return {types.begin(), types.end()};
}

}  // namespace

std::vector<std::string> types_under(const std::string& prefix, const Catalog& catalog, const AppNames& app) {
  return known_types_where(catalog, app, [&](const std::string& type) { return type.starts_with(prefix); });
}

std::vector<std::string> types_starting(const std::string& start, const Catalog& catalog, const AppNames& app) {
  const std::string wanted = lower_case(start);
  std::vector<std::string> types = known_types_where(catalog, app, [&](const std::string& type) {
    return lower_case(logic::simple_name(type).substr(0, wanted.size())) == wanted;
  });
  std::ranges::stable_sort(types, {}, [&](const std::string& type) {
    const std::size_t length = logic::simple_name(type).size();
    return std::tuple(length > wanted.size(), !app.types.contains(type), Catalog::obscurity(type), length, type.size());
  });
  return types;
}

}  // namespace hindsight::spec
