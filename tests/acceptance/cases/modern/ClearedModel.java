package demo;

import android.os.Bundle;
import android.os.Handler;
import android.os.Looper;
import androidx.appcompat.app.AppCompatActivity;
import androidx.lifecycle.ViewModel;
import androidx.lifecycle.ViewModelProvider;

/** A view model's work goes on after onCleared, unless that stops it. */
public class ClearedModel extends AppCompatActivity {
  public static class Clock extends ViewModel {
    private final Handler main = new Handler(Looper.getMainLooper());
    private StringBuilder log = new StringBuilder();

    public Clock() {
      main.postDelayed(() -> {
        log.append("tick"); //? bug=alarm(onCleared,run) fix=refuted
      }, 1000);
    }

    @Override protected void onCleared() {
      main.removeCallbacksAndMessages(null); //+
      log = null;
    }
  }

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    new ViewModelProvider(this).get(Clock.class);
  }
}
