package demo;

import android.os.Bundle;
import androidx.fragment.app.Fragment;
import androidx.fragment.app.FragmentActivity;
import androidx.fragment.app.FragmentTransaction;

/** commitNow refuses a transaction that is meant for the back stack. */
public class StackedNow extends FragmentActivity {
  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    FragmentTransaction change = getSupportFragmentManager().beginTransaction().replace(1, new Fragment());
    change.addToBackStack(null); //-
    change.commitNow(); //? bug=alarm(onCreate) fix=refuted
  }
}
