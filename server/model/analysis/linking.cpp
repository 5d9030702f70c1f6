#include "model/analysis/linking.h"

#include "model/leaks/probes.h"
#include "model/lowering/initialisation.h"
#include "model/lowering/normaliser.h"
#include "support/error.h"
#include "support/hash.h"
#include "support/overloaded.h"

namespace hindsight::model {
namespace {

using program::Access;

void add_sites(Model& model) {
  std::vector<Symbol> types;
  for (const MethodId method : model.procedures.ids()) {
    Procedure& procedure = model.procedures[method];
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      const Symbol type = match(
          procedure.code[pc], [](const program::New& op) { return op.type; },
          [](const program::NewArray& op) { return op.type; }, [](const auto&) { return Symbol(); });
      if (!type) continue;
      BitSet only;
      only.insert(static_cast<std::uint32_t>(types.size()));
      procedure.links[pc] = model.sites.add({type, {method, pc}, model.sets.intern(std::move(only))}).index;
      types.push_back(type);
    }
  }
  model.vocabulary.emplace(model.hierarchy, types);
}

class Linker {
 public:
  explicit Linker(Model& model) : model_(model), vocabulary_(*model.vocabulary) {
    model.fields.add({.name = symbol("[]")});
    model.fields.add({.name = symbol("length"), .type = symbol("int"), .is_final = true});
    for (const char* name : {"<locked elsewhere>", "<entered elsewhere>", "<made elsewhere>", "<written by>"})
      model.fields.add({.name = symbol(name), .type = symbol("int"), .synthetic = true});
    model.clone = vocabulary_.name(symbol("clone"));
    const auto type = [&](const char* name) { return vocabulary_.type(symbol(std::string("java.lang.") + name)); };
    model.exceptions = {
        type("Throwable"),           type("RuntimeException"),    type("NullPointerException"),
        type("ClassCastException"),  type("ArithmeticException"), type("ArrayIndexOutOfBoundsException"),
        type("ArrayStoreException"), type("AssertionError")};
  }

  void link(MethodId method) {
    Procedure& procedure = model_.procedures[method];
    for (const program::Handler& handler : procedure.body().handlers) {
      procedure.caught.push_back(handler.type ? vocabulary_.type(handler.type) : model_.exceptions.any);
    }
    procedure.own_calls.first = CallId(model_.calls.size());
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      std::uint32_t& link = procedure.links[pc];
      match(
          procedure.code[pc], [&](const program::LoadField& op) { link = field(op.field, !op.object).index; },
          [&](const program::StoreField& op) { written_.insert(link = field(op.field, !op.object).index); },
          [&](const program::Cast& op) { link = vocabulary_.type(op.type).index; },
          [&](const program::InstanceOf& op) { link = vocabulary_.type(op.type).index; },
          [&](const program::Invoke& op) { link = call(op, {method, pc}).index; },
          [&](const program::Constant& op) {
            if (const auto* content = std::get_if<Symbol>(&op.value)) vocabulary_.text(*content);
            if (const auto* literal = std::get_if<program::ClassLiteral>(&op.value)) vocabulary_.text(literal->type);
          },
          [](const auto&) {});
    }
    procedure.own_calls.second = CallId(model_.calls.size());
  }

  /// A field that is annotated and that no app code writes is there to be injected.
  void open_injected_fields() {
    for (const std::uint32_t index : annotated_ - written_) model_.fields[FieldId(index)].open = true;
  }

 private:
  struct FieldKey {
    Symbol owner;
    Symbol name;
    Symbol type;
    bool is_static;
    friend bool operator==(const FieldKey&, const FieldKey&) = default;
  };
  struct FieldKeyHash {
    std::size_t operator()(const FieldKey& key) const {
      return mix(std::hash<Symbol>{}(key.owner), std::hash<Symbol>{}(key.name) << 16U);
    }
  };

  Symbol symbol(std::string_view text) const { return model_.app->program.symbol(text); }

  FieldId field(const program::FieldRef& named, bool is_static) {
    const FieldKey key{named.owner, named.name, named.type, is_static};
    if (const auto found = fields_.find(key); found != fields_.end()) return found->second;
    const auto declared = model_.hierarchy.resolve(named);
    const bool inherited = declared && declared.owner->name != named.owner;
    const FieldId id = inherited
                           ? field({declared.owner->name, named.name, named.type}, is_static)
                           : add_field(named, is_static, model_.classes.owns(declared) ? declared.member : nullptr);
    return fields_[key] = id;
  }

  FieldId add_field(const program::FieldRef& named, bool is_static, const program::Field* in_app) {
    // Kotlin keeps a `var` that a lambda captures in a box, which only the app's code touches.
    const bool ghost = named.name.view().starts_with('<') || named.owner.view().starts_with("kotlin.jvm.internal.Ref$");
    Field added{.owner = named.owner, .name = named.name, .type = named.type, .is_static = is_static};
    added.open = in_app == nullptr && !ghost;
    added.is_final = named.name == kOrdinalField;
    added.synthetic = ghost;
    if (in_app == nullptr) return model_.fields.add(std::move(added));

    added.is_final = in_app->access.has(Access::Final);
    added.synthetic =
        in_app->access.has(Access::Synthetic) || model_.classes.find(named.owner)->origin == program::Origin::Lambda;
    if (is_static && in_app->initial_value) {
      match(
          *in_app->initial_value, [&](std::int64_t number) { added.initial = logic::Term::integer(number); },
          [&](Symbol content) { added.initial = vocabulary_.text(content); },
          [&](program::ClassLiteral) { added.open = true; });
    }
    if (is_static && model_.initialisations.contains(named.owner)) {
      added.initialised = field({named.owner, symbol(kInitialisedField), symbol("boolean")}, true);
    }
    const FieldId id = model_.fields.add(std::move(added));
    if (in_app->annotated) annotated_.insert(id.index);
    return id;
  }

  CallId call(const program::Invoke& op, Point point) {
    const bool inert = (op.method.name == "<init>" && op.method.owner == "java.lang.Object") ||
                       (op.method.name == "getClass" && op.arguments.size() == 1) || op.method.owner == kLeakQueries;
    model_.called_names.insert(op.method.name);
    return model_.calls.add({.point = point,
                             .hands_over = !inert,
                             .form = message_form(vocabulary_, op.method, op.dispatch != program::Dispatch::Static)});
  }

  Model& model_;
  Vocabulary& vocabulary_;
  std::unordered_map<FieldKey, FieldId, FieldKeyHash> fields_;
  BitSet annotated_;
  BitSet written_;
};

}  // namespace

MethodId add_procedure(Model& model, Procedure::Role role, const program::Class& owner, const program::Method& source,
                       Code code) {
  Procedure added{.role = role, .owner = &owner, .source = &source, .code = std::move(code)};
  std::vector<Symbol> parameter_types = source.signature->parameters;
  if (added.has_receiver()) parameter_types.insert(parameter_types.begin(), owner.name);
  if (parameter_types.size() != added.body().parameters.size()) {
    throw InputError("the code of " + owner.name.str() + "." + source.name.str() + " does not fit its signature");
  }
  added.predecessors = Predecessors(added.body());
  added.definitions = Definitions(added.body());
  added.links.resize(added.code.size());
  for (const Symbol type : infer_register_types(added.body(), parameter_types, model.app->program)) {
    added.registers.add({type, added.definitions.constant(Register(added.registers.size()), added.body())});
  }
  return model.procedures.add(std::move(added));
}

bool add_declared_procedures(Model& model, const LoweredCode& lowered, const Deadline& deadline) {
  Normaliser normaliser(model.classes, model.conventions, lowered);
  for (const program::Class* owner : model.classes.all()) {
    if (deadline.passed()) return false;
    for (const program::Method& method : owner->methods) {
      if (!method.decode) continue;
      Code code = add_initialisation_calls(normaliser.normalise(*owner, method), owner, model.classes);
      model.declared[&method] = add_procedure(model, Procedure::Role::Declared, *owner, method, std::move(code));
    }
    if (const program::Method* initialiser = static_initialiser(*owner)) {
      model.initialisations[owner->name] = add_procedure(model, Procedure::Role::Initialisation, *owner, *initialiser,
                                                         initialisation_code(*owner, model.classes));
    }
  }
  return true;
}

void link_instructions(Model& model) {
  add_sites(model);
  Linker linker(model);
  for (const MethodId method : model.procedures.ids()) linker.link(method);
  linker.open_injected_fields();
}

logic::MessageForm message_form(Vocabulary& vocabulary, const program::MethodRef& method, bool has_receiver) {
  const Symbol result = method.name == logic::kConstructor ? method.owner : method.signature->result;
  logic::MessageForm form{
      .name = vocabulary.name(method.name), .has_result = result != "void", .has_receiver = has_receiver};
  form.slots.reserve(logic::kFirstArgumentSlot + method.signature->parameters.size());
  form.slots.push_back(vocabulary.declared(result));
  form.slots.push_back(vocabulary.declared(method.owner));
  for (const Symbol parameter : method.signature->parameters) form.slots.push_back(vocabulary.declared(parameter));
  return form;
}

}  // namespace hindsight::model
