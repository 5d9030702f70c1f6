#include "bytecode/jvm/class_file.h"

#include <memory>
#include <optional>

#include <fmt/format.h>

#include "bytecode/jvm/attributes.h"
#include "bytecode/jvm/lower.h"
#include "bytecode/jvm/runtime_helpers.h"
#include "bytecode/lambda.h"
#include "bytecode/source_map.h"

namespace hindsight::bytecode::jvm {
namespace {

constexpr std::uint32_t kClassMagic = 0xCAFEBABE;

/// What the methods of a class keep, to be lowered later.
struct ClassFile {
  struct MethodCode {
    ByteReader attribute;
    MethodContext context;
  };

  std::string name;
  std::string bytes;
  std::optional<ConstantPool> pool;
  SourceMap source_map;
  std::vector<MethodCode> code;

  /// Returns `use(code)` for a method's decoded code, naming the method in any error.
  template <class Use>
  auto with_code(const MethodCode& method, const Use& use) const {
    return naming_file(fmt::format("method {}", method.context.method.name.view()), [&] {
      Code decoded = read_code(method.attribute, *pool);
      for (StackInstruction& step : decoded.instructions) step.line = source_map.call_site_line(step.line);
      return use(decoded);
    });
  }

  program::Body lower(const MethodCode& method) const {
    return naming_file(name, [&] {
      return with_code(method, [&](const Code& decoded) { return lower_method(decoded, method.context, *pool); });
    });
  }
};

/// Reads the parts of a class file in their order. Any version will do: what is new in one fails where it is met.
class ClassReader {
 public:
  ClassReader(std::shared_ptr<ClassFile> file, const program::Program& program)
      : file_(std::move(file)), program_(program), reader_(file_->bytes, Endian::Big) {}

  std::vector<program::Class> read() {
    if (reader_.remaining() < sizeof kClassMagic || reader_.u32() != kClassMagic) throw InputError("not a class file");
    reader_.skip(4);  // the version
    file_->pool.emplace(reader_, program_);
    read_header();
    for (std::size_t left = reader_.u16(); left > 0; --left) read_field();
    for (std::size_t left = reader_.u16(); left > 0; --left) read_method();
    for_each_attribute(reader_, pool(), [&](std::string_view name, ByteReader contents) {
      if (name == "SourceFile") class_.source_file = file_name(pool().text(contents.u16()));
      if (name == "SourceDebugExtension")
        file_->source_map = SourceMap(contents.bytes(contents.remaining()), class_.name.view());
      if (name == "BootstrapMethods") file_->pool->read_bootstrap_methods(contents);
    });

    if (const std::string& file = file_->source_map.callers_file(); !file.empty())
      class_.source_file = program_.symbol(file);

    if (pool().has_bootstrap_methods()) {
      for (ClassFile::MethodCode& method : file_->code) {
        file_->with_code(method, [&](const Code& code) { make_call_site_classes(code, method.context); });
      }
    }
    made_.insert(made_.begin(), std::move(class_));
    return std::move(made_);
  }

 private:
  const ConstantPool& pool() const { return *file_->pool; }

  Symbol file_name(Symbol path) const {
    return program_.symbol(path.view().substr(path.view().find_last_of("/\\") + 1));
  }

  static bool has_runtime_annotation(std::string_view attribute, ByteReader contents) {
    return attribute == "RuntimeVisibleAnnotations" && contents.u16() > 0;
  }

  void read_header() {
    class_.access = {reader_.u16()};
    class_.name = pool().class_type(reader_.u16());
    if (const std::size_t super = reader_.u16(); super != 0) class_.superclass = pool().class_type(super);
    for (std::size_t left = reader_.u16(); left > 0; --left) {
      class_.interfaces.push_back(pool().class_type(reader_.u16()));
    }
  }

  void read_field() {
    program::Field field{.access = {reader_.u16()}};
    field.name = pool().text(reader_.u16());
    field.type = pool().type_descriptor(reader_.u16());
    for_each_attribute(reader_, pool(), [&](std::string_view name, ByteReader contents) {
      field.annotated |= has_runtime_annotation(name, contents);
      if (name == "Synthetic") field.access.bits |= program::Access::Synthetic;
      if (name == "ConstantValue" && field.access.has(program::Access::Static)) {
        field.initial_value = initial_value(contents.u16());
      }
    });
    class_.fields.push_back(field);
  }

  std::optional<program::Literal> initial_value(std::size_t index) const {
    const BootstrapArgument value = pool().loadable(index);
    const auto* literal = std::get_if<program::Literal>(&value);
    if (literal == nullptr) throw InputError("a field's constant value is neither a number nor a string");
    const auto* number = std::get_if<std::int64_t>(literal);
    if (number != nullptr && *number == 0) return std::nullopt;
    return *literal;
  }

  void read_method() {
    program::Method method{.access = {reader_.u16()}};
    method.name = pool().text(reader_.u16());
    method.signature = pool().method_descriptor(reader_.u16());
    for_each_attribute(reader_, pool(), [&](std::string_view name, ByteReader contents) {
      method.annotated |= has_runtime_annotation(name, contents);
      if (name == "Synthetic") method.access.bits |= program::Access::Synthetic;
      if (name != "Code") return;
      method.decode = [file = file_, index = file_->code.size()] { return file->lower(file->code[index]); };
      const program::MethodRef self{class_.name, method.name, method.signature};
      file_->code.push_back({contents, {self, class_.superclass, method.access.has(program::Access::Static)}});
    });
    class_.methods.push_back(std::move(method));
  }

  /// One class for each instruction, though several may share a constant, so that each has its own line.
  void make_call_site_classes(const Code& code, MethodContext& context) {
    for (program::Pc position = 0; position < code.instructions.size(); ++position) {
      const StackInstruction& instruction = code.instructions[position];
      if (instruction.op != Op::Invokedynamic) continue;
      const CallSite site = pool().call_site(instruction.operand);
      if (!is_lambda(site) && !needs_runtime_helper(site)) continue;
      made_.push_back(call_site_class(site, instruction.line));
      context.call_site_classes.emplace(position, made_.back().name);
    }
  }

  program::Class call_site_class(const CallSite& site, std::uint32_t line) {
    // Sites can share their arguments, so a small file could otherwise ask for a vast amount of code.
    constexpr std::size_t kMaxArguments = 1 << 18;
    call_site_arguments_ += site.arguments.size() * (1 + site.signature->parameters.size());
    if (call_site_arguments_ > kMaxArguments) throw InputError("the class has too many dynamic call sites");

    const Symbol name = lambda_class_name(class_.name, made_.size(), program_);
    if (is_lambda(site)) return make_lambda_class(site, name, class_, line, program_);
    program::Class helper = empty_call_site_class(name, class_, program_);
    helper.methods.push_back(make_runtime_helper(site, line, program_));
    return helper;
  }

  std::shared_ptr<ClassFile> file_;
  const program::Program& program_;
  ByteReader reader_;
  program::Class class_;
  std::vector<program::Class> made_;
  std::size_t call_site_arguments_ = 0;
};

}  // namespace

std::vector<program::Class> read_class_file(std::string bytes, std::string name, const program::Program& program) {
  const auto file = std::make_shared<ClassFile>(ClassFile{std::move(name), std::move(bytes)});
  return naming_file(file->name, [&] { return ClassReader(file, program).read(); });
}

}  // namespace hindsight::bytecode::jvm
