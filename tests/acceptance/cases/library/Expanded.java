package demo;

import android.app.Activity;
import android.os.Bundle;
import android.view.View;
import org.thirdparty.Expander;

/** A library's listener class can register its subclass's object in its constructor. */
public class Expanded extends Activity {
  private StringBuilder log;

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    log = new StringBuilder();
    new Expander(findViewById(1)) {
      @Override public void onClick(View view) {
        log.length(); //? alarm(onCreate,onPause,onClick)
      }
    };
  }

  @Override protected void onPause() {
    super.onPause();
    log = null;
  }
}
