package demo;

import androidx.fragment.app.FragmentActivity;

/** After a stop, the manager accepts transactions again only from the super call of onStart. */
public class Restarted extends FragmentActivity {
  @Override protected void onStart() {
    super.onStart(); //+
    getSupportFragmentManager().popBackStack(); //? bug=alarm(onStop,onRestart,onStart) fix=refuted
    super.onStart(); //-
  }
}
