package conform.driver;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.annotation.Config;
import org.robolectric.annotation.ConscryptMode;
import org.robolectric.annotation.SQLiteMode;

/**
 * One Robolectric test that serves runs until its input ends. A request is a scenario, the seeds of
 * its steps and the file for its history, with tabs between them. Answers are the lines that start
 * with `conform`.
 */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = Config.ALL_SDKS, qualifiers = "w400dp-h900dp", shadows = Devices.SensorQueue.class)
@ConscryptMode(ConscryptMode.Mode.OFF)
@SQLiteMode(SQLiteMode.Mode.LEGACY)
public class Main {
  @Test
  public void serve() throws Exception {
    SystemServer.install();
    BufferedReader requests =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      String[] parts = line.split("\t");
      Run.perform(
          parts[0], Stream.of(parts[1].split(",")).map(Long::valueOf).toList(), Path.of(parts[2]));
      tell("done", parts[0]);
    }
  }

  static void tell(String kind, String text) {
    System.out.println("\nconform\t" + kind + "\t" + text);
  }
}
