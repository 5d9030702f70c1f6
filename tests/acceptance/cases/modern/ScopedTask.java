package demo;

import android.os.Bundle;
import android.widget.TextView;
import androidx.appcompat.app.AppCompatActivity;
import org.thirdparty.Backend;

/** A task's listener is removed at onStop only if it was added with the activity. */
public class ScopedTask extends AppCompatActivity {
  private TextView place;

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    place = findViewById(1);
    Backend.task().addOnSuccessListener(name -> { //-
    Backend.task().addOnSuccessListener(this, name -> { //+
      place.setText(name); //? bug=alarm(onCreate,onDestroy,onSuccess) fix=refuted
    });
  }

  @Override protected void onDestroy() {
    super.onDestroy();
    place = null;
  }
}
