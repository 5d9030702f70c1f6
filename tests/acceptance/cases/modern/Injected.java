package demo;

import android.os.Bundle;
import android.content.Context;
import androidx.appcompat.app.AppCompatActivity;
import dagger.android.AndroidInjection;
import dagger.android.support.DaggerFragment;
import javax.inject.Inject;

/** An injected field is set by the call that injects, or by the `super` call of a base class that does. */
public class Injected extends AppCompatActivity {
  @Inject StringBuilder settings;

  @Override protected void onCreate(Bundle state) {
    AndroidInjection.inject(this); //+
    applyTheme();
    AndroidInjection.inject(this); //-
    super.onCreate(state);
  }

  private void applyTheme() {
    setTitle(settings.toString()); //? bug=alarm(onCreate) fix=refuted
  }

  @Override protected void onResume() {
    super.onResume();
    settings.append("resumed"); //? quiet
  }

  public static class Page extends DaggerFragment {
    @Inject StringBuilder analytics;

    @Override public void onAttach(Context context) {
      super.onAttach(context); //+
      analytics.append("attached"); //? bug=alarm(onAttach) fix=refuted
      super.onAttach(context); //-
    }
  }

  /** Its own code does not show when it is injected. */
  public static class Plain extends DaggerFragment {
    @Inject StringBuilder analytics;

    @Override public void onStart() {
      super.onStart();
      analytics.append("started"); //? quiet
    }
  }
}
