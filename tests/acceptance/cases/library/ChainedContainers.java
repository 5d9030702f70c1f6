package demo;

import android.app.Activity;
import java.util.ArrayList;
import java.util.LinkedList;

/** What comes out of one list goes into the other and back, so a null can only start in the app. */
public class ChainedContainers extends Activity {
  private final ArrayList<String> waiting = new ArrayList<>();
  private final LinkedList<String> shown = new LinkedList<>();
  private String current;

  @Override protected void onStart() {
    super.onStart();
    waiting.add("first");
    waiting.add(null); //-
  }

  @Override public void onBackPressed() {
    waiting.add(shown.get(0));
  }

  @Override public void onLowMemory() {
    shown.add(waiting.get(waiting.size() - 1));
  }

  @Override protected void onResume() {
    super.onResume();
    current = shown.get(0);
    setTitle(current.trim()); //? bug=unproved fix=refuted
  }

  @Override protected void onPause() {
    super.onPause();
    current = null;
  }
}
