package demo;

import android.app.Activity;
import android.app.AlertDialog;
import android.os.Bundle;
import android.view.View;
import android.view.ViewGroup;

/** The view moves into a dialog of a later activity, where it takes clicks after its own is destroyed. */
public class PoppedOut extends Activity {
  static View handedOver;
  private View video;
  private StringBuilder taps;

  public static class Theatre extends Activity {
    @Override protected void onResume() {
      super.onResume();
      if (handedOver != null) new AlertDialog.Builder(this).setView(handedOver).show(); //? refuted
    }
  }

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    taps = new StringBuilder();
    video = findViewById(2);
    video.setOnClickListener(view -> taps.append('.')); //? bug=alarm(onCreate,onDestroy,onClick) fix=refuted
  }

  @Override public void onBackPressed() {
    ViewGroup frame = findViewById(3);
    frame.removeView(video);
    handedOver = video;
  }

  @Override protected void onDestroy() {
    super.onDestroy();
    video.setOnClickListener(null); //+
    taps = null;
  }
}
