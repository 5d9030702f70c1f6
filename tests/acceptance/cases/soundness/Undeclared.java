package demo;

import android.app.Activity;
import java.util.Observable;
import java.util.Observer;

/** A library may call back what it was given, inside a later call. */
public class Undeclared extends Activity implements Observer {
  private final Observable changes = new Observable();
  private StringBuffer log = new StringBuffer();

  @Override public void update(Observable source, Object change) { log = null; }

  @Override protected void onStart() {
    super.onStart();
    changes.addObserver(this);
    StringBuffer log = this.log; //+
    if (log == null) return;
    changes.notifyObservers();
    log.append("started"); //? bug=unproved fix=refuted
  }
}
