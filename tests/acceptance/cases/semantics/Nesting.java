package demo;

import android.app.Activity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;

/** Some library methods run their argument before they return. */
public class Nesting extends Activity {
  private final List<String> names = new ArrayList<>();
  private StringBuilder log;

  @Override protected void onStart() {
    log = new StringBuilder();
    Collections.sort(names, (left, right) -> log.length()); //? refuted
    names.forEach(name -> log.append(name)); //? refuted
    Comparator<String> kept = (left, right) -> log.length(); //? alarm(onStart,compare)
    new TreeSet<>(kept);
    log = null;
  }

  @Override protected void onResume() {
    log = new StringBuilder();
    names.forEach(name -> log = null);
    log.length(); //? replayed(onResume)
  }

  @Override protected void onPause() {
    log = new StringBuilder();
    runOnUiThread(() -> log = null);
    log.length(); //? replayed(onPause)
  }

  @Override protected void onStop() {
    log = new StringBuilder();
    runOnUiThread(() -> log.length()); //? alarm(onStop,run)
    log = null;
  }
}
