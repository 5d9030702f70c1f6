package conform.driver;

import static org.robolectric.shadows.ShadowLooper.shadowMainLooper;

import android.content.Context;
import android.view.ViewPropertyAnimator;
import conform.app.*;
import hindsight.recorder.Recording;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.robolectric.RuntimeEnvironment;

/** One recorded run. Its first seed sets the scene, and each other one is a step. */
public final class Run {
  private static Recording recording;
  private static boolean crashed;
  private static final List<ViewPropertyAnimator> animators = new ArrayList<>();

  private Run() {}

  static void perform(String name, List<Long> seeds, Path file) throws Exception {
    crashed = false;
    SystemServer.forget();
    Chance.beginRun(Math.abs(seeds.get(0)));
    Chance.beginStep(seeds.get(0));
    recording = Recording.start(file);
    Scenario scenario = scenario(name);
    for (int i = 0; i < seeds.size() && !crashed; i++) {
      Chance.beginStep(seeds.get(i));
      try {
        if (i > 0 && Chance.percent(45)) Chance.letAppAct();
        else if (i > 0) scenario.step();
        passTime(i == 0 && Chance.percent(80) ? 0 : Chance.below(10));
      } catch (RuntimeException error) {
        crash(error);
      }
    }
    recording.close();
    Chance.beginStep(-1);
    scenario.end();
    animators.forEach(animator -> animator.setListener(null).cancel());
    animators.clear();
    settle();
  }

  /** An animation that the framework holds back could otherwise end in the next run. */
  public static ViewPropertyAnimator endedWithRun(ViewPropertyAnimator animator) {
    animators.add(animator);
    return animator;
  }

  /**
   * For a Runnable that reaches the framework as something else, to which `verify` would not apply
   * the rule either.
   */
  public static <T extends Runnable> T unposted(T task) {
    recording.exempt(task, "run_while_posted");
    return task;
  }

  /** An exception that reaches the looper ends the process, and so the history. */
  static void crash(Throwable error) {
    if (crashed) return;
    crashed = true;
    recording.close();
    while (error.getCause() != null) error = error.getCause();
    Main.tell(
        "crash",
        error.toString().lines().findFirst().orElseThrow()
            + "\tin "
            + Stream.of(error.getStackTrace())
                .limit(3)
                .map(frame -> frame.getMethodName().replaceFirst(".*\\$", ""))
                .toList());
  }

  /** Lets the looper work off what the run has left, however much of that throws. */
  static void settle() {
    for (int attempt = 0; attempt < 100; attempt++) {
      try {
        shadowMainLooper().idleFor(Duration.ofSeconds(2));
        return;
      } catch (RuntimeException error) {
        // The history has ended.
      }
    }
    throw new IllegalStateException("the main looper keeps throwing");
  }

  private static void passTime(int choice) {
    switch (choice) {
      case 0, 1, 2, 3 -> shadowMainLooper().idleFor(Duration.ofMillis(50));
      case 4 -> shadowMainLooper().idleFor(Duration.ofMillis(600));
      case 5, 6 -> shadowMainLooper().idle();
      case 7 -> shadowMainLooper().runOneTask();
      default -> {}
    }
  }

  private static Scenario scenario(String name) {
    Context context = RuntimeEnvironment.getApplication();
    return switch (name) {
      case "activities" ->
          new Activities(
              Chance.among(
                  List.of(Screen.class, Screen.class, ListScreen.class, SettingsScreen.class)),
              R.style.Plain);
      case "platform-fragments" -> new Activities(conform.app.platform.Host.class, R.style.Plain);
      case "androidx-fragments" ->
          new Activities(conform.app.androidx.Host.class, R.style.Compatible);
      case "leanback" -> new Activities(TvScreen.class, R.style.Television);
      case "services" -> new Services();
      case "providers" -> new Providers();
      case "devices" -> new Devices(context);
      case "tasks" -> new Workers(new Posts(), new Tasks(), new Jobs());
      case "animators" -> new Workers(new Animations());
      case "rxjava" ->
          new Workers(
              Chance.among(
                  List.of(
                      new Rx1Streams(),
                      new conform.app.rx2.Streams(),
                      new conform.app.rx3.Streams())));
      default -> throw new IllegalArgumentException("there is no scenario " + name);
    };
  }
}
