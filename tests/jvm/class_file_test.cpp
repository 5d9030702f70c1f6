#include <doctest/doctest.h>

#include "bytecode/descriptor.h"
#include "fixtures.h"
#include "interpreter.h"
#include "program/validation.h"
#include "support/error.h"

namespace hindsight::jvm_tests {
namespace {

void compare_with_jvm(const std::string& folder) {
  program::Program program;
  load_classes(folder, program);
  std::ifstream runs(fixture(folder) / "expected.txt");
  std::string owner, name, expected;
  Interpreter::Value a = 0, b = 0;
  int count = 0;
  for (; runs >> owner >> name >> a >> b >> expected; ++count) {
    INFO(owner, ".", name, "(", a, ", ", b, ")");
    const program::Method& method = named(program.find(program.symbol(owner))->methods, name);
    REQUIRE(Interpreter(program).outcome(method, {a, b}) == expected);
  }
  CHECK(count > 1000);
}

template <class Operation>
std::vector<Operation> operations(const program::Body& body) {
  std::vector<Operation> found;
  for (const program::Instruction& instruction : body.code) {
    if (const auto* operation = std::get_if<Operation>(&instruction.operation)) found.push_back(*operation);
  }
  return found;
}

/// Reads and lowers all of a class file. Gives the error's message, if there is one.
std::optional<std::string> rejection(const std::string& bytes, const program::Program& program) {
  try {
    for (const program::Class& read : bytecode::jvm::read_class_file(bytes, "Broken.class", program)) {
      for (const program::Method& method : read.methods) {
        if (method.decode) program::validate(method.decode());
      }
    }
    return std::nullopt;
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST_CASE("lowered code computes what the JVM does") {
  SUBCASE("Java 8, and assembled Java 5") { compare_with_jvm("java8"); }
  SUBCASE("Java 17") { compare_with_jvm("java17"); }
}

TEST_CASE("every method of the JDK's collections, numbers and dates lowers") {
  program::Program program;
  load_classes("jdk", program);
  int methods = 0;
  for (const program::Class& owner : program.classes()) {
    for (const program::Method& method : owner.methods) {
      if (!method.decode) continue;
      INFO(owner.name.view(), ".", method.name.view());
      REQUIRE_NOTHROW(program::validate(method.decode()));
      ++methods;
    }
  }
  CHECK(methods > 10000);
}

TEST_CASE("a class keeps its constants, annotations and debug information") {
  program::Program program;
  load_classes("java17", program);
  const program::Class& classic = *program.find(program.symbol("Classic"));
  CHECK(classic.source_file.str() == "Classic.java");
  CHECK(std::get<Symbol>(*named(classic.fields, "NAME").initial_value).str() == std::string("clässic\0😀", 13));
  CHECK(std::get<std::int64_t>(*named(classic.fields, "LARGE").initial_value) == std::int64_t{1} << 40);
  CHECK(!named(classic.fields, "ZERO").initial_value);
  CHECK(named(classic.fields, "annotated").annotated);
  CHECK(!named(classic.fields, "narrow").annotated);

  const program::Body body = named(program.find(program.symbol("Modern"))->methods, "concatenate").decode();
  REQUIRE(body.code.size() == 2);
  CHECK(body.code[0].line == 21);
  CHECK(body.code[1].line == 22);
  const program::Invoke concatenation = operations<program::Invoke>(body).at(0);
  CHECK(concatenation.method.name.str() == "makeConcatWithConstants");
  CHECK((concatenation.arguments == body.parameters));
  CHECK((named(body.locals, "text").holder == concatenation.to));
  CHECK(named(body.locals, "text").begin == 1);
}

TEST_CASE("a record's equals hands the components of both records to the framework") {
  program::Program program;
  load_classes("java17", program);
  const program::Body equals = named(program.find(program.symbol("Modern$Pair"))->methods, "equals").decode();
  const program::Class& helper = *program.find(operations<program::Invoke>(equals).at(0).method.owner);
  const program::Body body = helper.methods.at(0).decode();
  CHECK((helper.origin == program::Origin::Lambda));
  CHECK(operations<program::LoadField>(body).size() == 4);
  CHECK(operations<program::Invoke>(body).at(0).arguments.size() == 4);
}

TEST_CASE("a record's method that gives no result is rejected") {
  const std::string_view hash_code = "(LModern$Pair;)I";
  std::string bytes = contents(fixture("java17/Modern$Pair.class"));
  bytes.replace(bytes.find(hash_code), hash_code.size(), "(LModern$Pair;)V");
  CHECK(rejection(bytes, program::Program()).value_or("").ends_with("has no result"));
}

TEST_CASE("a damaged class file is lowered, or rejected by name") {
  const program::Program program;
  for (const char* name : {"java8/Assembled.class", "java17/Modern.class", "java17/Modern$Pair.class"}) {
    const std::string whole = contents(fixture(name));
    REQUIRE(!rejection(whole, program));
    for (std::size_t at = 0; at < whole.size(); ++at) {
      REQUIRE(rejection(whole.substr(0, at), program).value_or("").starts_with("Broken.class: "));
      for (const int flipped : {0x01, 0x10, 0xff}) {
        std::string damaged = whole;
        damaged[at] = static_cast<char>(damaged[at] ^ flipped);
        REQUIRE(rejection(damaged, program).value_or("Broken.class: ").starts_with("Broken.class: "));
      }
    }
  }
}

TEST_CASE("descriptors") {
  const program::Program program;
  CHECK(bytecode::type_name("[[Landroid/view/View$OnClickListener;") == "android.view.View$OnClickListener[][]");
  CHECK(bytecode::class_name("[I") == "int[]");
  CHECK((bytecode::method_signature("(J[ZLa/B;)V", program) ==
         program.signature({program.symbol("long"), program.symbol("boolean[]"), program.symbol("a.B")},
                           program.symbol("void"))));
  for (const char* malformed : {"", "[", "L;", "La", "II", "[V", "Q"}) {
    CHECK_THROWS_AS(bytecode::type_name(malformed), InputError);
  }
  for (const char* malformed : {"", "(", "()", "(V)V", "I)V", "()VV"}) {
    CHECK_THROWS_AS(bytecode::method_signature(malformed, program), InputError);
  }
}

}  // namespace
}  // namespace hindsight::jvm_tests
