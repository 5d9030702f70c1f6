package conform.driver;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * All choices of a run. Each step has a seed of its own, so that a run can be shrunk by leaving
 * steps out.
 */
public final class Chance {
  private static final int DEEPEST_REACTION = 3;
  private static final int REACTIONS_IN_A_STEP = 12;

  private static final List<Action> actors = new ArrayList<>();
  private static SplittableRandom random = new SplittableRandom(0);
  private static long taste;
  private static int eagerness;
  private static int reactionsLeft;
  private static int depth;

  private Chance() {}

  static void beginRun(long seed) {
    actors.clear();
    taste = seed;
    eagerness = new Random(seed).nextInt(10, 60);
  }

  /** In a step with a negative seed, callbacks do nothing of their own. */
  static void beginStep(long seed) {
    random = new SplittableRandom(Math.abs(seed));
    reactionsLeft = seed < 0 ? 0 : REACTIONS_IN_A_STEP;
  }

  public static int below(int bound) {
    return random.nextInt(bound);
  }

  public static boolean percent(int chance) {
    return below(100) < chance;
  }

  public static <T> T among(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  /** Mostly the latest. */
  public static <T> T recent(List<T> choices) {
    return percent(60) ? choices.get(choices.size() - 1) : among(choices);
  }

  /** Each run favours some of the choices, so that long chains of rare ones occur too. */
  public static void oneOf(Action... choices) throws Exception {
    while (true) {
      int index = below(choices.length);
      if (new SplittableRandom(Math.abs(taste) + 1000L * choices.length + index).nextBoolean()
          || percent(15)) {
        choices[index].act();
        return;
      }
    }
  }

  /** True throughout half of the runs. */
  public static boolean inEvenRun() {
    return taste % 2 == 0;
  }

  /** Lets an object of the app act in later steps, as it could in some unrelated callback. */
  public static void enlist(Action actor) {
    actors.add(actor);
  }

  static void letAppAct() {
    if (!actors.isEmpty())
      attempt(
          among(actors.subList(percent(60) ? Math.max(0, actors.size() - 4) : 0, actors.size())));
  }

  /** Lets the object act, or not, inside the callback that is running. */
  public static void react(Action actor) {
    Provenance.checkCallback();
    for (; depth < DEEPEST_REACTION && reactionsLeft > 0 && percent(eagerness); depth--) {
      depth++;
      reactionsLeft--;
      attempt(actor);
    }
  }

  /**
   * For a call that executes transactions. If it throws half way through them, no app could go on.
   */
  public static void orCrash(Action action) throws Exception {
    try {
      action.act();
    } catch (RuntimeException error) {
      if (Stream.of(error.getStackTrace())
          .takeWhile(frame -> !frame.getClassName().startsWith("conform."))
          .anyMatch(frame -> frame.getMethodName().endsWith("AndExecute"))) Run.crash(error);
      throw error;
    }
  }

  static void attempt(Action actor) {
    try {
      actor.act();
    } catch (Exception refused) {
      // The app catches it and goes on. The recorder has noted the call.
    }
  }
}
