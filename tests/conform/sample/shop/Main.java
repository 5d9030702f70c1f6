package shop;

import hindsight.recorder.Recording;
import java.nio.file.Path;
import java.util.function.IntPredicate;
import vendor.Feed;

/** An app that makes each kind of message once. */
public class Main extends Feed {
  Main() {
    super("a \"b\" // thread 2");
  }

  @Override
  protected void onOpen() {
    super.onOpen();
    state(-1, 0.5, 'a');
  }

  public static void main(String[] arguments) throws InterruptedException {
    try (Recording recording = Recording.start(Path.of(arguments[0]))) {
      Main feed = new Main();
      feed.open();
      feed.onOpen();
      feed.onReady(false);
      IntPredicate filter = item -> item > 0;
      filter.test(1);
      feed.offer(filter);
      try {
        feed.close();
      } catch (IllegalStateException expected) {
        feed.offer(item -> 1 / (item - 7) > 0);
      }
    } catch (ArithmeticException expected) {
      recordThreads(Path.of(arguments[1]));
    }
  }

  private static void recordThreads(Path file) throws InterruptedException {
    try (Recording recording = Recording.start(file)) {
      Thread thread =
          new Thread() {
            @Override
            public void run() {}
          };
      recording.exempt(thread, "run_while_posted");
      thread.start();
      thread.join();
    }
  }
}
