package demo;

import androidx.fragment.app.Fragment;
import androidx.fragment.app.FragmentActivity;

/** A fragment that was found earlier may have been removed. One that is found now is attached. */
public class Found extends FragmentActivity {
  private Fragment list;

  @Override protected void onResume() {
    super.onResume();
    if (list == null) //-
      list = getSupportFragmentManager().findFragmentByTag("list");
    if (list != null) list.requireContext(); //? bug=alarm(onResume) fix=refuted
  }
}
