package demo;

import android.os.Bundle;
import androidx.fragment.app.FragmentActivity;
import androidx.lifecycle.MutableLiveData;

/** setValue calls the observers before it returns, and postValue does not. */
public class PublishedNow extends FragmentActivity {
  private final MutableLiveData<String> user = new MutableLiveData<>();
  private String pending;

  @Override protected void onCreate(Bundle state) {
    super.onCreate(state);
    user.observe(this, name -> pending = null);
  }

  @Override protected void onResume() {
    super.onResume();
    pending = "Ada";
    user.setValue("Ada"); //-
    user.postValue("Ada"); //+
    setTitle(pending.trim()); //? bug=alarm(onCreate,onResume,onChanged) fix=refuted
  }
}
