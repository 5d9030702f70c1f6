#include <utility>

#include "oracle/lowering.h"

namespace hindsight::oracle {
namespace {

using program::Access;

constexpr const char* kCloneable = "java.lang.Cloneable";

Access access_of(bool is_static) { return {Access::Public | (is_static ? Access::Static : 0U)}; }

program::Method declare_method(Method method, const program::Program& program) {
  return {program.symbol(info(method).name), signature_of(method, program), access_of(info(method).is_static)};
}

program::Class declare_class(const char* name, const char* super, const program::Program& program) {
  return {.name = program.symbol(name), .superclass = program.symbol(super), .access = {Access::Public}};
}

program::Class framework_type(Type type, const program::Program& program) {
  program::Class result = declare_class(name_of(type), name_of(Type::Object), program);
  const bool is_interface = type == Type::Clicker || type == Type::Listener;
  if (type == Type::Object) result.superclass = {};
  if (is_interface) result.access.bits |= Access::Interface | Access::Abstract;
  for (std::size_t i = 0; i < index_of(Method::Work); ++i) {
    if (kMethods.at(i).owner != type) continue;
    result.methods.push_back(declare_method(static_cast<Method>(i), program));
    if (is_interface && i != index_of(Method::Create)) result.methods.back().access.bits |= Access::Abstract;
  }
  return result;
}

std::optional<program::Class> find_framework_class(Symbol name, const program::Program& program) {
  using enum Exception;
  static constexpr std::array<std::pair<const char*, const char*>, 10> kThrowables{{
      {name_of(Throwable), name_of(Type::Object)},
      {name_of(Error), name_of(Throwable)},
      {"java.lang.AssertionError", name_of(Error)},
      {"java.lang.ExceptionInInitializerError", name_of(Error)},
      {"java.lang.NoClassDefFoundError", name_of(Error)},
      {"java.lang.Exception", name_of(Throwable)},
      {name_of(Runtime), "java.lang.Exception"},
      {name_of(NullPointer), name_of(Runtime)},
      {name_of(IllegalState), name_of(Runtime)},
      {name_of(ClassCast), name_of(Runtime)},
  }};
  std::optional<program::Class> found;
  for (const auto& [throwable, super] : kThrowables) {
    if (name == throwable) found = declare_class(throwable, super, program);
  }
  for (const Type type :
       {Type::Object, Type::Activity, Type::View, Type::Clicker, Type::Listener, Type::Bus, Type::Thread, Type::List}) {
    if (name == name_of(type)) found = framework_type(type, program);
  }
  if (name == kCloneable) {
    found = declare_class(kCloneable, name_of(Type::Object), program);
    found->access.bits |= Access::Interface | Access::Abstract;
  }
  if (!found) return found;
  found->origin = program::Origin::Framework;
  if (!found->access.has(Access::Interface)) found->methods.push_back(declare_method(Method::Constructor, program));
  return found;
}

/// The verifier takes a listener class that no code constructs to be made by reflection. This method, which nothing
/// calls, keeps that from happening.
program::Method unused_factory(const program::Program& program) {
  Sample factory;
  factory.body(Type::Store, Method::Initialiser) = {
      {Make{Local::NodeA, Type::Node}}, {Make{Local::NodeA, Type::Leaf}}, {Make{Local::Worker, Type::Worker}}};
  program::Method method = declare_method(Method::Initialiser, program);
  method.name = program.symbol("unused");
  method.access = {Access::Private | Access::Static};
  method.decode = [body = lower_method(factory, Type::Store, Method::Initialiser, program)] { return body; };
  return method;
}

program::Class app_class(const Sample& sample, Type type, const program::Program& program) {
  program::Class result = declare_class(name_of(type), name_of(superclass(type)), program);
  result.source_file = program.symbol(kSourceFile);
  if (type == Type::Node) {
    result.interfaces = {program.symbol(name_of(Type::Clicker)), program.symbol(name_of(Type::Listener))};
    if (sample.calls(Method::Clone)) result.interfaces.push_back(program.symbol(kCloneable));
  }
  if (type == Type::Node && !sample.calls(Method::Parse)) {
    // No library makes nodes here. The verifier takes that for granted of an inner class.
    result.fields.push_back({program.symbol("this$0"), program.symbol(name_of(Type::Screen)), {Access::Synthetic}});
  }
  result.fields.push_back({program.symbol(kAssertionFlag),
                           program.symbol(name_of(Type::Boolean)),
                           {Access::Static | Access::Final | Access::Synthetic}});
  for (const FieldInfo& field : kFields) {
    if (field.owner != type) continue;
    result.fields.push_back(
        {program.symbol(field.name), program.symbol(name_of(field.type)), access_of(field.is_static)});
    if (field.is_final) result.fields.back().access.bits |= Access::Final;
    if (&field == &info(Field::Mode) && sample.initial_mode != 0)
      result.fields.back().initial_value = std::int64_t{sample.initial_mode};
  }
  for (std::size_t i = 0; i < kMethods.size(); ++i) {
    const auto method = static_cast<Method>(i);
    if (!sample.defines(type, method)) continue;
    result.methods.push_back(declare_method(method, program));
    if (sample.is_synchronized(method)) result.methods.back().access.bits |= Access::Synchronized;
    result.methods.back().decode = [body = lower_method(sample, type, method, program)] { return body; };
  }
  if (type == Type::Store) result.methods.push_back(unused_factory(program));
  return result;
}

}  // namespace

const program::Signature* signature_of(Method method, const program::Program& program) {
  std::vector<Symbol> parameters;
  if (info(method).parameter != Type::Void) parameters.push_back(program.symbol(name_of(info(method).parameter)));
  return program.signature(std::move(parameters), program.symbol(name_of(info(method).result)));
}

std::shared_ptr<const program::App> lower_app(const Sample& sample) {
  auto app = std::make_shared<program::App>();
  app->program.add_library(find_framework_class);
  for (const Type type : kAppClasses) app->program.add_class(app_class(sample, type, app->program));
  app->manifest = {kAppPackage, {name_of(Type::Screen)}};
  return app;
}

}  // namespace hindsight::oracle
