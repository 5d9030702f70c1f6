"""Small apps for the tests of reports and editors. Each is `demo.Player`, and needs no bundled rule."""

from typing import NamedTuple


class Program(NamedTuple):
    source: str
    rules: str


NESTING = Program(
    """package demo;

import android.widget.CompoundButton;

public class Player extends android.app.Activity {
  private Object draft;

  @Override protected void onResume() {
    CompoundButton box = new CompoundButton(null);
    box.setOnCheckedChangeListener(new CompoundButton.OnCheckedChangeListener() {
      @Override public void onCheckedChanged(CompoundButton button, boolean checked) {
        draft = null;
      }
    });
    draft = new Object();
    box.setChecked(true);
    draft.toString();
  }
}
""",
    """import android.widget.CompoundButton;

rule notifies(b: CompoundButton):
  ci b.setChecked(_) may run cb CompoundButton.OnCheckedChangeListener.onCheckedChanged(b, _);
""",
)

RACING = Program(
    """package demo;

public class Player extends android.app.Activity {
  private Object draft;

  @Override protected void onStart() {
    new Thread(new Runnable() {
      @Override public void run() {
        draft = null;
      }
    }).start();
  }

  @Override protected void onResume() {
    draft = new Object();
    draft.toString();
  }
}
""",
    "rule lifecycle_on_main: cb android.app.Activity.*(...) runs on main;\n",
)

ASSUMING = Program(
    """package demo;

public class Player extends android.app.Activity {
  private Object draft = new Object();

  @Override protected void onDestroy() {
    draft.toString();
    draft = null;
  }
}
""",
    """import android.app.Activity;

/// An activity is destroyed once.
/// Assumes: No test calls <onDestroy> twice.
rule destroy_once(a: Activity): cb a.onDestroy() => never cb a.onDestroy();
""",
)
