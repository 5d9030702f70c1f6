package demo;

import android.app.Activity;
import android.os.Bundle;
import android.widget.CheckBox;
import android.widget.TextView;

/** Giving a check box its first value does not make it call its listener after onDestroy. */
public class Checked extends Activity {
  private TextView status;

  @Override protected void onCreate(Bundle state) {
    status = new TextView(this);
    CheckBox sync = findViewById(1);
    sync.setChecked(true);
    sync.setOnCheckedChangeListener((button, checked) -> {
      status.setText("Changed"); //? refuted
    });
  }

  @Override protected void onDestroy() {
    status = null;
  }
}
