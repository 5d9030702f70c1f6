#include "workspace/project.h"

#include <doctest/doctest.h>

#include "scratch_folder.h"
#include "workspace/folders.h"
#include "workspace/sources.h"

namespace hindsight::workspace {

TEST_CASE("the app is the newest package that is not a test's") {
  ScratchFolder project;
  project.write("settings.gradle.kts");
  const auto app = [&] { return discover({.root = project.root()}).app; };
  CHECK(app().empty());

  const auto library = project.write("libs/ui/build/outputs/aar/ui-debug.aar");
  CHECK(app() == Paths{library});
  project.write("app/build/outputs/apk/debug/app-debug.apk");
  const auto run_from_the_ide = project.write("app/build/intermediates/apk/debug/app-debug.apk");
  project.write("app/build/outputs/apk/androidTest/debug/app-debug-androidTest.apk");
  project.write("libs/ui/build/outputs/aar/ui-release.aar");
  CHECK(app() == Paths{run_from_the_ide});
  const auto bundle = project.write("app/build/outputs/bundle/release/app-release.aab");
  CHECK(app() == Paths{bundle});
}

TEST_CASE("with no package, the app is every class folder of the variant compiled last") {
  ScratchFolder project;
  project.write("settings.gradle");
  project.write("app/build/intermediates/javac/release/classes/a/Old.class");
  project.write("app/build/intermediates/javac/debug/compileDebugJavaWithJavac/classes/a/Java.class");
  project.write("app/build/tmp/kotlin-classes/debug/a/Kotlin.class");
  project.write("app/build/tmp/kotlin-classes/debugUnitTest/a/KotlinTest.class");
  project.write("core/build/classes/java/main/b/Core.class");
  const auto& root = project.root();
  CHECK(discover({.root = root}).app ==
        Paths{root / "app/build/intermediates/javac/debug/compileDebugJavaWithJavac/classes",
              root / "app/build/tmp/kotlin-classes/debug", root / "core/build/classes/java/main"});
}

TEST_CASE("the class folders of a library without flavours join those of the app's flavour") {
  ScratchFolder project;
  project.write("settings.gradle");
  project.write("app/src/debug/java/A.java");
  project.write("app/src/free/java/A.java");
  project.write("app/src/main/java/A.java");
  project.write("app/src/paid/java/A.java");
  project.write("ui/build/tmp/kotlin-classes/release/b/Ui.class");
  project.write("app/build/tmp/kotlin-classes/debug/a/BeforeFlavours.class");
  project.write("app/build/tmp/kotlin-classes/freeDebug/a/App.class");
  const auto& root = project.root();
  const Paths whole = {root / "app/build/tmp/kotlin-classes/paidDebug", root / "ui/build/tmp/kotlin-classes/debug"};
  for (const int last : {0, 1}) {
    project.write((whole[1 - last] / "A.class").lexically_relative(root).string());
    project.write((whole[last] / "A.class").lexically_relative(root).string());
    const Configuration found = discover({.root = root});
    CHECK(found.app == whole);
    CHECK(found.sources == Paths{root / "app/src/debug/java", root / "app/src/paid/java", root / "app/src/main/java",
                                 root / "app/src/free/java"});
  }
}

TEST_CASE("the APK of a module that only drives the app is not the app") {
  ScratchFolder project;
  project.write("settings.gradle");
  const auto apk = project.write("app/build/outputs/apk/debug/app-debug.apk");
  project.write("baselineprofile/build/outputs/apk/nonMinifiedRelease/baselineprofile.apk");
  project.write("speed/build.gradle.kts", "android { targetProjectPath = \":app\" }");
  project.write("speed/build/outputs/apk/benchmark/speed-benchmark.apk");
  CHECK(discover({.root = project.root()}).app == Paths{apk});
}

TEST_CASE("a flavour is no test for having the word in its name") {
  ScratchFolder project;
  project.write("settings.gradle");
  const auto apk = project.write("app/build/outputs/apk/betaTesters/debug/app.apk");
  project.write("app/build/outputs/apk/androidTest/betaTesters/debug/app.apk");
  CHECK(discover({.root = project.root()}).app == Paths{apk});
}

TEST_CASE("the Gradle project may lie in the folder android") {
  ScratchFolder project;
  project.write("android/settings.gradle");
  const auto source = project.write("android/app/src/main/java/A.java");
  const auto apk = project.write("android/app/build/outputs/apk/debug/app-debug.apk");
  const Configuration found = discover({.root = project.root()});
  CHECK(found.app == Paths{apk});
  CHECK(found.sources == Paths{source.parent_path()});
}

TEST_CASE("a project or module that is given as the app stands for its newest build") {
  ScratchFolder project;
  project.write("settings.gradle");
  project.write("wear/build.gradle.kts");
  const auto wear = project.write("wear/build/outputs/apk/debug/wear-debug.apk");
  const auto phone = project.write("phone/build/outputs/apk/debug/phone-debug.apk");
  const ScratchFolder elsewhere;
  CHECK(discover({.root = elsewhere.root(), .app = {project.root()}}).app == Paths{phone});
  CHECK(discover({.root = project.root(), .app = {project.root() / "wear"}}).app == Paths{wear});
}

TEST_CASE("the mapping is that of the app's own variant") {
  ScratchFolder project;
  project.write("settings.gradle");
  const auto mapping = project.write("app/build/outputs/mapping/freeRelease/mapping.txt");
  project.write("app/build/outputs/mapping/paidRelease/mapping.txt");
  project.write("app/build/outputs/apk/free/release/app.apk");
  CHECK(discover({.root = project.root()}).mapping == mapping);
  project.write("app/build/outputs/apk/free/debug/app.apk");
  CHECK_FALSE(discover({.root = project.root()}).mapping);
}

TEST_CASE("the variant's source sets come first, and tests' are left out") {
  ScratchFolder project;
  project.write("settings.gradle");
  for (const char* source_set : {"free", "paid", "main", "test", "androidTest", "testPaid"}) {
    project.write(std::string("app/src/") + source_set + "/java/A.java");
  }
  const auto apk = project.write("app/build/outputs/apk/paid/debug/app.apk");
  const auto sources = project.root() / "app/src";
  const Paths expected = {sources / "paid/java", sources / "main/java", sources / "free/java"};
  CHECK(discover({.root = project.root()}).sources == expected);

  const ScratchFolder elsewhere;
  CHECK(discover({.root = elsewhere.root(), .app = {apk}}).sources == expected);
}

TEST_CASE("the framework is the newest platform of the project's SDK") {
  ScratchFolder project;
  project.write("local.properties", "# Written by the IDE\r\nsdk.dir=" + (project.root() / "sdk").string() + "\r\n");
  project.write("sdk/platforms/android-9/android.jar");
  const auto newest = project.write("sdk/platforms/android-34/android.jar");
  project.write("sdk/platforms/android-35/half-installed");
  CHECK(discover({.root = project.root()}).framework == Paths{newest});
}

TEST_CASE("what is configured is kept") {
  ScratchFolder project;
  project.write("app/build/outputs/apk/debug/app.apk");
  const Configuration given{
      .root = project.root(), .app = {"a.apk"}, .mapping = "m.txt", .framework = {"f.jar"}, .sources = {"s"}};
  CHECK(discover(given) == given);
}

TEST_CASE("the project's root is looked for upwards, within the repository") {
  ScratchFolder project;
  project.write("hindsight.toml");
  const auto inside = project.write("app/src/A.java").parent_path();
  CHECK(find_project_root(inside) == project.root());
  project.write("app/.git");
  CHECK(find_project_root(inside) == inside);
  CHECK(find_repository(inside) == project.root() / "app");
}

TEST_CASE("a source file is found by its path, or else by its name and package") {
  ScratchFolder project;
  const auto java = project.write("java/com/shop/Cart.java");
  const auto kotlin = project.write("kotlin/ui/Screen.kt", "@file:JvmName(\"S\")\npackage com.shop.`in` // cart\n");
  project.write("kotlin/other/Screen.kt", "package com.other\n");
  project.write("kotlin/one/Twin.kt", "package com.shop\n");
  project.write("kotlin/two/Twin.kt", "package com.shop\n");
  project.write("Outside.java");
  const SourceIndex sources({project.root() / "java", project.root() / "kotlin"});
  CHECK(sources.find("com/shop/Cart.java") == java);
  CHECK(sources.find("com/shop/in/Screen.kt") == kotlin);
  CHECK_FALSE(sources.find("com/shop/Screen.kt"));
  CHECK_FALSE(sources.find("com/shop/Twin.kt"));
  CHECK_FALSE(sources.find("../Outside.java"));
}

}  // namespace hindsight::workspace
