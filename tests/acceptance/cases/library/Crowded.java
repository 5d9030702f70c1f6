package demo;

import android.app.Activity;
import android.os.Bundle;
import android.view.View;

/** With many screens, `findViewById` and `onCreate` are commonplace, and the search supposes them. */
public class Crowded extends Activity {
  public static class First extends Activity {
    @Override protected void onCreate(Bundle state) { findViewById(2).setEnabled(true); }
  }

  public static class Second extends Activity {
    @Override protected void onCreate(Bundle state) { findViewById(3).setEnabled(true); }
  }

  public static class Third extends Activity {
    @Override protected void onCreate(Bundle state) { findViewById(4).setEnabled(true); }
  }

  private String draft = "";

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    findViewById(1).setOnClickListener(new View.OnClickListener() {
      @Override public void onClick(View view) {
        draft.length(); //? bug=replayed(onCreate,onPause,onClick) fix=refuted
      }
    });
  }

  @Override protected void onPause() {
    super.onPause();
    draft = null; //-
  }

  @Override protected void onDestroy() {
    super.onDestroy();
    draft = null;
  }
}
