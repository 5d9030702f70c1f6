package demo;

import android.os.Bundle;
import androidx.appcompat.app.AppCompatActivity;
import androidx.fragment.app.DialogFragment;
import androidx.fragment.app.Fragment;

/** "Fragment already added". show() only queues a transaction, so a second tap still finds isAdded() false. */
public class AddedTwice extends AppCompatActivity {
  private final DialogFragment about = new DialogFragment();
  private final DialogFragment help = new DialogFragment();
  private final Fragment worker = new Fragment();

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    setContentView(1);
    findViewById(1).setOnClickListener(view -> {
      if (about.isAdded()) return;
      about.show(getSupportFragmentManager(), "about"); //? bug=alarm(onClick,onClick) //-
      new DialogFragment().show(getSupportFragmentManager(), "about"); //? fix=refuted //+
    });
    findViewById(2).setOnClickListener(view -> {
      if (getSupportFragmentManager().findFragmentByTag("help") != null) return; //+
      help.showNow(getSupportFragmentManager(), "help"); //? bug=alarm fix=refuted
    });
    findViewById(3).setOnClickListener(view -> {
      Fragment added = worker; //-
      Fragment added = new Fragment(); //+
      getSupportFragmentManager().beginTransaction().add(added, "worker").commit(); //? bug=alarm fix=refuted
    });
  }
}
