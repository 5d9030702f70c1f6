#pragma once

// An activity whose `onStart` sets a field and `onStop` clears it, and whose `onResume` dereferences it.

#include <memory>
#include <optional>
#include <string>

#include "model/assertion.h"
#include "spec/conventions.h"
#include "spec/load.h"

namespace hindsight::engine::testing {

inline constexpr const char* kResumeWhileStarted =
    "rule resume_while_started(a: android.app.Activity): cb a.onResume() => cb a.onStop() not since cb a.onStart();";
inline constexpr int kClearingLine = 20;
inline constexpr int kUsingLine = 30;

inline std::shared_ptr<const program::App> screen_app() {
  auto app = std::make_shared<program::App>();
  const auto name = [&](const char* text) { return app->program.symbol(text); };
  const program::Signature* plain = app->program.signature({}, name("void"));
  const program::Access open{program::Access::Public};

  program::Class activity{.name = name("android.app.Activity"), .superclass = name("java.lang.Object"), .access = open};
  for (const char* method : {"<init>", "onStart", "onStop", "onResume"})
    activity.methods.push_back({name(method), plain, open});
  app->program.add_class(std::move(activity));
  app->program.add_class({.name = name("java.lang.Object"), .access = open});

  const program::Register self(0);
  const program::Register value(1);
  const program::FieldRef title{name("demo.Screen"), name("title"), name("java.lang.String")};
  program::Class screen{.name = title.owner,
                        .superclass = name("android.app.Activity"),
                        .access = open,
                        .fields = {{title.name, title.type}}};
  const auto add_method = [&](const char* method, std::uint32_t line,
                              const std::vector<program::Operation>& operations) {
    program::Body body{.register_count = 2, .parameters = {self}};
    for (const program::Operation& operation : operations) body.code.push_back({operation, line});
    body.code.push_back({program::Return{}, line + 1});
    screen.methods.push_back({name(method), plain, open, [body] { return body; }});
  };
  add_method("<init>", 1, {});
  add_method("onStart", 10, {program::Constant{value, name("Inbox")}, program::StoreField{self, title, value}});
  add_method("onStop", kClearingLine, {program::Constant{value, 0}, program::StoreField{self, title, value}});
  add_method("onResume", kUsingLine, {program::LoadField{value, self, title}, program::NullCheck{value}});
  app->program.add_class(std::move(screen));
  return app;
}

struct Question {
  std::shared_ptr<const model::System> system;
  model::Assertion assertion;
};

inline Question screen_question(const std::string& rules) {
  const spec::Loaded loaded =
      spec::load({.paths = {"rules.cbcftl"}, .bundled = false, .overlay = [&](const std::filesystem::path&) {
                    return std::optional(rules);
                  }});
  const auto system = model::build_system(model::build_model(screen_app(), {{{"demo"}}}, spec::platform_conventions()),
                                          std::make_shared<const logic::Specification>(loaded.rules));
  return {system, model::find_assertions(*system, {}).at(0)};
}

}  // namespace hindsight::engine::testing
