package conform.driver;

import java.util.List;

/**
 * Makes sure that it is real code which calls the app back, and neither a shadow nor this driver.
 */
final class Provenance {
  private static final List<String> BETWEEN =
      List.of(
          "conform.app.",
          "conform.driver.Chance",
          "conform.driver.Provenance",
          "hindsight.recorder.",
          "jdk.proxy",
          "com.sun.proxy.");

  private Provenance() {}

  static void checkCallback() {
    StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .filter(frame -> BETWEEN.stream().noneMatch(frame.getClassName()::startsWith))
                    .findFirst())
        .filter(frame -> frame.getClassName().matches("(org\\.robolectric|conform\\.driver)\\..*"))
        .ifPresent(
            frame -> Main.tell("staged", frame.getClassName() + "." + frame.getMethodName()));
  }
}
