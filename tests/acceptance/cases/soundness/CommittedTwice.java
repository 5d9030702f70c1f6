package demo;

import android.os.Bundle;
import androidx.fragment.app.Fragment;
import androidx.fragment.app.FragmentActivity;
import androidx.fragment.app.FragmentTransaction;

/** A transaction can be committed only once. */
public class CommittedTwice extends FragmentActivity {
  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    FragmentTransaction change = getSupportFragmentManager().beginTransaction();
    change.replace(1, new Fragment()).commit(); //? refuted
    change = getSupportFragmentManager().beginTransaction(); //+
    change.replace(2, new Fragment()).commit(); //? bug=alarm(onCreate) fix=refuted
  }
}
