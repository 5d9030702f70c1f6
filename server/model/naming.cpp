#include "model/naming.h"

#include <algorithm>
#include <array>
#include <cctype>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/text.h"

namespace hindsight::model {
namespace {

/// How many bridges, or lambdas inside one another, are followed.
constexpr int kMostHops = 6;

bool is_upper(char letter) { return std::isupper(static_cast<unsigned char>(letter)) != 0; }

/// A run of capitals is one word, as in `DNSFragment`.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const bool ends_run = at + 1 < name.size() && std::islower(static_cast<unsigned char>(name[at + 1])) != 0;
    if (at == 0 || (is_upper(name[at]) && (!is_upper(name[at - 1]) || ends_run))) words.emplace_back();
    words.back() += name[at];
  }
  return words;
}

/// Where the anonymous class or the lambda is written whose code the method is. None for an ordinary method.
SiteId site_of_code(const Model& model, MethodId method) {
  const Procedure& procedure = model.procedures[method];
  const program::Class* owner = procedure.owner;
  if (procedure.source->name.view().find("lambda$") != std::string_view::npos) {
    for (int hops = 0; hops < kMostHops && !model.procedures[method].callers.empty(); ++hops) {
      method = model.calls[model.procedures[method].callers.front()].point.method;
      owner = model.procedures[method].owner;
      if (owner != procedure.owner) break;
    }
  }
  if (!is_anonymous(*owner)) return {};
  for (const SiteId site : model.sites.ids()) {
    if (model.sites[site].type == owner->name && model.procedures[model.sites[site].point.method].owner != owner)
      return site;
  }
  return {};
}

MethodId named_method_around(const Model& model, SiteId site) {
  MethodId method;
  for (int hops = 0; site && hops < kMostHops; ++hops)
    site = site_of_code(model, method = model.sites[site].point.method);
  return method;
}

std::string ordinal_word(std::size_t earlier) {
  static constexpr std::array kWords{"", "second ", "third ", "fourth ", "fifth ", "sixth ", "seventh ", "eighth "};
  if (earlier < kWords.size()) return kWords[earlier];
  const std::size_t number = earlier + 1;
  const bool is_regular = number % 10 == 0 || number % 10 > 3 || number % 100 / 10 == 1;
  return fmt::format("{}{} ", number, is_regular ? "th" : std::array{"st", "nd", "rd"}[number % 10 - 1]);
}

}  // namespace

bool is_anonymous(const program::Class& owner) {
  const std::string_view name = owner.name.view();
  const std::size_t last = name.find_last_of("$.") + 1;
  return owner.origin == program::Origin::Lambda || name.find("$Lambda") != std::string_view::npos ||
         name.find("SyntheticLambda") != std::string_view::npos ||
         (last < name.size() && std::isdigit(static_cast<unsigned char>(name[last])) != 0);
}

std::string source_name(const Field& field) {
  const std::string_view name = field.name.view();
  if (name.starts_with("this$")) return "outer";
  if (name.starts_with("val$")) return std::string(name.substr(4));
  return std::string(name.starts_with('$') ? name.substr(1) : name);
}

std::string source_name(const Model& model, MethodId method, Register holder, Locals locals) {
  const Procedure& procedure = model.procedures[method];
  // Compilers put a `$` in the names of their own variables, and reuse the register of `this` under its name.
  const std::string_view local = procedure.local_name(holder).view();
  const bool is_generated = local == "this" || local.find('$') != std::string_view::npos;
  if (!local.empty() && (locals == Locals::Recorded || !is_generated)) return std::string(local);
  if (const auto* move = procedure.definition<program::Move>(holder);
      is_generated && move != nullptr && move->from < holder) {
    return source_name(model, method, move->from, locals);
  }
  if (const auto* cast = procedure.definition<program::Cast>(holder); cast != nullptr && cast->from < holder) {
    return source_name(model, method, cast->from, locals);
  }
  if (procedure.definition<program::LoadField>(holder) != nullptr) {
    return source_name(model.fields[model.link<FieldId>({method, *procedure.definitions.only(holder)})]);
  }
  if (const auto* call = procedure.definition<program::Invoke>(holder)) return call->method.name.str() + "()";
  if (procedure.has_receiver() && holder == procedure.body().parameters.front()) return "this";
  return {};
}

std::string short_name(const Model& model, Symbol type) {
  if (const program::Class* owner = model.classes.find(type); owner != nullptr && is_anonymous(*owner)) {
    const bool plain = owner->superclass == "java.lang.Object" || owner->superclass == "kotlin.jvm.internal.Lambda";
    type = plain && !owner->interfaces.empty() ? owner->interfaces.front() : owner->superclass;
  }
  const std::string_view name = type.view();
  return std::string(name.substr(name.find_last_of("$.") + 1));
}

std::string short_name(const Model& model, MethodId method) {
  const Procedure& procedure = model.procedures[method];
  const std::string_view owner = procedure.owner->name.view();
  return std::string(owner.substr(owner.rfind('.') + 1)) + "." + procedure.source->name.str();
}

std::string variable_name(const Model& model, Symbol type) {
  if (type.view().ends_with("[]")) return "array";
  std::string name = short_name(model, type);
  std::erase_if(
      name, [](unsigned char letter) { return isascii(letter) != 0 && std::isalnum(letter) == 0 && letter != '_'; });
  while (!name.empty() && std::isdigit(static_cast<unsigned char>(name.back())) != 0) name.pop_back();
  if (name.empty() || name.front() == '_' || std::isdigit(static_cast<unsigned char>(name.front())) != 0)
    return "object";
  const std::string first = words_of(name).front();
  return lower_case(first) + name.substr(first.size());
}

std::string noun_for(const Model& model, Symbol type) {
  std::vector<std::string> words = words_of(variable_name(model, type));
  if (words.size() > 1 && words.front() == "on") words.erase(words.begin());
  const std::string noun = lower_case(fmt::to_string(fmt::join(words, " ")));
  if (noun.ends_with("suspend lambda") || noun == "continuation impl") return "coroutine";
  return noun == "function" ? "lambda" : noun;
}

std::string describe(const Model& model, MethodId method) {
  const SiteId site = site_of_code(model, method);
  if (!site) return short_name(model, method);
  const MethodId around = named_method_around(model, site);
  const std::string noun = noun_for(model, model.sites[site].type);
  const std::string file = program::source_path(*model.procedures[around].owner);
  const auto order = [&](SiteId one) { return std::pair(model.locate(model.sites[one].point).line, one.index); };
  const auto comes_earlier = [&](SiteId other) {
    const program::Class* made = model.classes.find(model.sites[other].type);
    const program::Class* maker = model.procedures[model.sites[other].point.method].owner;
    return made != nullptr && made != maker && is_anonymous(*made) && program::source_path(*maker) == file &&
           order(other) < order(site) && noun_for(model, made->name) == noun &&
           named_method_around(model, other) == around;
  };
  const Procedure& outer = model.procedures[around];
  const bool sets_up = outer.source->name.view().starts_with('<');
  return fmt::format("the {}{} in {}", ordinal_word(std::ranges::count_if(model.sites.ids(), comes_earlier)), noun,
                     sets_up ? short_name(model, outer.owner->name) : short_name(model, around));
}

MethodId written_code_of(const Model& model, MethodId callback) {
  for (int hops = 0; hops < kMostHops; ++hops) {
    const Procedure& procedure = model.procedures[callback];
    const std::string_view name = procedure.source->name.view();
    if (!procedure.source->access.has(program::Access::Bridge) && !name.starts_with("$r8$lambda$") &&
        !procedure.owner->access.has(program::Access::Synthetic))
      break;
    for (const CallId call : model.calls_in(callback)) {
      if (model.calls[call].targets.size() == 1) callback = model.calls[call].targets.front().callee;
    }
  }
  return callback;
}

std::string resource_name(const Model& model, std::int64_t number) {
  constexpr std::int64_t kPackageOfApp = 0x7f;
  if (number >> 24U != kPackageOfApp) return {};
  for (const program::Class& owner : model.app->program.classes()) {
    const std::string_view name = owner.name.view().substr(owner.name.view().rfind('.') + 1);
    if (!name.starts_with("R$")) continue;
    for (const program::Field& field : owner.fields) {
      const auto* value = field.initial_value ? std::get_if<std::int64_t>(&*field.initial_value) : nullptr;
      if (value != nullptr && *value == number) return program::dotted(name) + "." + field.name.str();
    }
  }
  return {};
}

}  // namespace hindsight::model
