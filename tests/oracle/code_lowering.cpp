#include <ranges>
#include <set>
#include <utility>

#include "oracle/lowering.h"

namespace hindsight::oracle {
namespace {

using program::Pc;
using program::Register;

/// Compiles one method as a Java compiler would. The locals are the first registers.
class MethodCompiler {
 public:
  explicit MethodCompiler(const program::Program& program) : program_(program) {
    body_.register_count = kLocalNames.size();
  }

  program::Body compile(const Block& block, Type owner, Method method) {
    const MethodInfo& declared = info(method);
    owner_ = owner;
    returns_value_ = declared.result != Type::Void;
    if (!declared.is_static) body_.parameters.push_back(Register(index_of(Local::Self)));
    if (declared.parameter != Type::Void) body_.parameters.push_back(Register(index_of(local_for(declared.parameter))));
    // Which locals need their initial value is known only afterwards, so that code goes last, and runs first.
    const Pc entry = emit(program::Goto{});
    if (method == Method::Constructor) call_constructor(name_of(superclass(owner)), body_.parameters.front());
    compile(block);
    compile(Leave{}, {});
    land(entry);
    line_ = 0;
    for (const Register parameter : body_.parameters) used_.erase(parameter);
    for (const Register local : used_) emit(program::Constant{local, std::int64_t{0}});
    emit(program::Goto{entry + 1});
    return std::move(body_);
  }

 private:
  Pc here() const { return static_cast<Pc>(body_.code.size()); }
  Pc emit(program::Operation operation) {
    body_.code.push_back({std::move(operation), line_});
    return here() - 1;
  }
  /// Makes the jump or branch go to the next instruction.
  void land(Pc jump) {
    program::Operation& operation = body_.code[jump].operation;
    if (auto* branch = std::get_if<program::Branch>(&operation)) {
      branch->target = here();
    } else {
      std::get<program::Goto>(operation).target = here();
    }
  }

  Register temporary() { return Register(body_.register_count++); }
  Register read(Local local) { return *used_.emplace(index_of(local)).first; }
  Register read(std::optional<Local> base) { return base ? read(*base) : Register(); }
  Register read(const Operand& operand) {
    if (operand.local) return read(*operand.local);
    const Register constant = temporary();
    emit(program::Constant{constant, std::int64_t{operand.constant}});
    return constant;
  }
  static Register written(Local local) { return Register(index_of(local)); }
  Register element_index(Field field) {
    return read(Operand{{}, field == Field::First || field == Field::FirstRow ? 0 : 1});
  }

  Symbol symbol(Type type) const { return program_.symbol(name_of(type)); }
  program::FieldRef reference(Field field) const {
    return {symbol(info(field).owner), program_.symbol(info(field).name), symbol(info(field).type)};
  }
  program::MethodRef reference(Symbol owner, Method method) const {
    return {owner, program_.symbol(info(method).name), signature_of(method, program_)};
  }

  void call_constructor(const char* type, Register object) {
    emit(program::Invoke{
        {}, program::Dispatch::Direct, reference(program_.symbol(type), Method::Constructor), {object}});
  }
  Register construct(const char* type) {
    const Register object = temporary();
    emit(program::New{object, program_.symbol(type)});
    call_constructor(type, object);
    return object;
  }

  Pc jump_if(bool outcome, const Test& test) {
    static constexpr std::array kComparisons{Comparison::Equal, Comparison::NotEqual, Comparison::Less,
                                             Comparison::GreaterOrEqual};
    const Comparison comparison = kComparisons.at(index_of(test.relation) ^ (outcome ? 0U : 1U));
    const bool with_zero = !test.right.local && test.right.constant == 0;
    return emit(program::Branch{comparison, read(test.left), with_zero ? Register() : read(test.right)});
  }

  void compile(const Block& block) {
    for (const Statement& statement : block) {
      line_ = statement.line;
      std::visit([&](const auto& action) { compile(action, statement); }, statement.action);
    }
  }

  void compile(const Assign& assign, const Statement&) { emit(program::Move{written(assign.to), read(assign.value)}); }

  void compile(const Compute& compute, const Statement&) {
    static constexpr std::array kOperators{Operator::Add, Operator::Subtract, Operator::Multiply, Operator::And};
    const Register left = read(compute.to);
    emit(program::Arithmetic{left, kOperators.at(index_of(compute.operation)), left, read(compute.right)});
  }

  void compile(const Load& load, const Statement&) {
    if (is_array(info(load.field).owner)) {
      emit(program::LoadElement{written(load.to), read(load.base), element_index(load.field)});
    } else {
      emit(program::LoadField{written(load.to), read(load.base), reference(load.field)});
    }
  }

  void compile(const Save& save, const Statement&) {
    if (is_array(info(save.field).owner)) {
      emit(program::StoreElement{read(save.base), element_index(save.field), read(save.value)});
    } else {
      emit(program::StoreField{read(save.base), reference(save.field), read(save.value)});
    }
  }

  void compile(const Make& make, const Statement&) {
    if (is_array(make.type)) {
      emit(program::NewArray{written(make.to), symbol(make.type), read(Operand{{}, 2}), make.with_rows ? 2 : 1});
    } else {
      emit(program::Move{written(make.to), construct(name_of(make.type))});
    }
  }

  void compile(const Downcast& cast, const Statement&) {
    emit(program::Cast{written(local_for(cast.type)), read(Local::Object), symbol(cast.type)});
  }

  void compile(const Call& call, const Statement&) {
    const MethodInfo& callee = info(call.method);
    program::Invoke invoke{call.to ? written(*call.to) : Register(),
                           call.base ? program::Dispatch::Virtual : program::Dispatch::Static,
                           reference(symbol(callee.owner), call.method)};
    if (call.method == Method::Clone) invoke.dispatch = program::Dispatch::Direct;
    if (call.casts_result()) invoke.to = temporary();
    if (call.base) invoke.arguments.push_back(read(call.base));
    if (callee.parameter != Type::Void) invoke.arguments.push_back(read(call.argument));
    emit(invoke);
    if (call.casts_result()) emit(program::Cast{written(*call.to), invoke.to, symbol(Type::Node)});
  }

  void compile(const Assert& assertion, const Statement&) {
    const Register flag = temporary();
    emit(program::LoadField{flag, {}, {symbol(owner_), program_.symbol(kAssertionFlag), symbol(Type::Boolean)}});
    const Pc disabled = emit(program::Branch{Comparison::NotEqual, flag});
    const Pc passed = jump_if(true, assertion.test);
    emit(program::Throw{construct("java.lang.AssertionError")});
    land(passed);
    land(disabled);
  }

  void compile(const Raise&, const Statement&) { emit(program::Throw{construct(name_of(Exception::IllegalState))}); }

  void compile(const Leave& leave, const Statement&) {
    for (const Register monitor : std::views::reverse(monitors_)) emit(program::MonitorExit{monitor});
    emit(program::Return{returns_value_ ? read(leave.value) : Register()});
  }

  void compile(const If& branch, const Statement& statement) {
    const Pc failed = jump_if(false, branch.test);
    compile(statement.body);
    const Pc done = emit(program::Goto{});
    land(failed);
    compile(statement.otherwise);
    land(done);
  }

  void compile(const While& loop, const Statement& statement) {
    const Pc head = here();
    const Pc done = jump_if(false, loop.test);
    compile(statement.body);
    emit(program::Goto{head});
    land(done);
  }

  void compile(const Try& attempt, const Statement& statement) {
    const Pc begin = here();
    compile(statement.body);
    const Pc done = emit(program::Goto{});
    body_.handlers.push_back({begin, here(), program_.symbol(name_of(attempt.caught)), here()});
    const Register exception = temporary();
    line_ = statement.line;
    emit(program::Catch{exception});
    compile(statement.otherwise);
    line_ = statement.line;
    if (attempt.rethrows) emit(program::Throw{exception});
    land(done);
  }

  void compile(const Synchronized& section, const Statement& statement) {
    const Register monitor = monitors_.emplace_back(temporary());
    emit(program::Move{monitor, read(section.lock)});
    const Pc begin = emit(program::NullCheck{monitor, program::NullCheck::Reason::Monitor}) + 1;
    compile(statement.body);
    monitors_.pop_back();
    line_ = statement.line;
    emit(program::MonitorExit{monitor});
    const Pc done = emit(program::Goto{});
    body_.handlers.push_back({begin, done, {}, here()});
    const Register exception = temporary();
    emit(program::Catch{exception});
    emit(program::MonitorExit{monitor});
    emit(program::Throw{exception});
    land(done);
  }

  const program::Program& program_;
  program::Body body_;
  std::set<Register> used_;
  std::vector<Register> monitors_;
  std::uint32_t line_ = 0;
  Type owner_ = Type::Void;
  bool returns_value_ = false;
};

}  // namespace

program::Body lower_method(const Sample& sample, Type owner, Method method, const program::Program& program) {
  return MethodCompiler(program).compile(sample.body(owner, method), owner, method);
}

}  // namespace hindsight::oracle
