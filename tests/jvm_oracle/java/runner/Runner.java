package runner;

import android.app.ActivityThread;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Usage: Runner CLASSES RUNS PACKAGE... Runs each package's `Main` with the seeds below RUNS. For each line that
 * threw an uncaught NullPointerException, it prints the package, the line and the first seed, and leaves the stack
 * trace in CLASSES/PACKAGE-LINE.txt.
 */
public final class Runner {
  private static final class Loader extends ClassLoader {
    private final Map<String, Instrumenter.Instrumented> classes;

    Loader(Map<String, Instrumenter.Instrumented> classes) { this.classes = classes; }

    @Override protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (!classes.containsKey(name)) return super.loadClass(name, resolve);
      Class<?> loaded = findLoadedClass(name);
      byte[] code = classes.get(name).code();
      return loaded != null ? loaded : defineClass(name, code, 0, code.length);
    }
  }

  public static void main(String[] arguments) {
    int status = 0;
    try {
      int runs = Integer.parseInt(arguments[1]);
      for (int i = 2; i < arguments.length; ++i) run(Path.of(arguments[0]), arguments[i], runs);
    } catch (Exception error) {
      error.printStackTrace();
      status = 1;
    }
    // The scheduler's idle threads would keep the JVM alive.
    System.exit(status);
  }

  private static void run(Path root, String app, int runs) throws IOException, ClassNotFoundException {
    Map<String, Instrumenter.Instrumented> classes = new HashMap<>();
    try (var files = Files.newDirectoryStream(root.resolve(app), "*.class")) {
      for (Path file : files) {
        String name = app + "." + file.getFileName().toString().replace(".class", "");
        classes.put(name, Instrumenter.instrument(Files.readAllBytes(file)));
      }
    }
    boolean hasStatics = classes.values().stream().anyMatch(Instrumenter.Instrumented::hasStatics);
    Map<Integer, Integer> crashes = new TreeMap<>();
    Loader loader = null;
    for (int seed = 0; seed < runs; ++seed) {
      if (loader == null || hasStatics) loader = new Loader(classes);
      Class<?> activity = loader.loadClass(app + ".Main");
      Throwable crash = Scheduler.run(seed, () -> ActivityThread.run(activity));
      if (crash == null || crash instanceof UnsupportedOperationException) continue;
      if (!(crash instanceof NullPointerException) || !classes.containsKey(crash.getStackTrace()[0].getClassName()))
        throw new IllegalStateException(app + " failed as no generated app should, with seed " + seed, crash);
      int line = crash.getStackTrace()[0].getLineNumber();
      if (crashes.putIfAbsent(line, seed) != null) continue;
      try (var trace = new PrintStream(root.resolve(app + "-" + line + ".txt").toFile())) {
        crash.printStackTrace(trace);
      }
    }
    crashes.forEach((line, seed) -> System.out.println(app + " " + line + " " + seed));
  }
}
