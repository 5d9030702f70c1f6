package conform.app;

import static conform.driver.Chance.*;

import android.app.*;
import android.content.*;
import android.view.ContextThemeWrapper;
import android.view.View;
import conform.driver.Action;
import java.util.ArrayList;
import java.util.List;

/** Makes, shows and closes the dialogs of one activity. */
final class Dialogs implements Action {
  private final Activity activity;
  private final List<Dialog> made = new ArrayList<>();

  Dialogs(Activity activity) {
    this.activity = activity;
  }

  @Override
  public void act() throws Exception {
    if (made.isEmpty() || made.size() < 3 && percent(25)) {
      oneOf(
          () -> made.add(builder().create()),
          () -> made.add(builder().show()),
          this::makePlain,
          () -> made.add(ProgressDialog.show(context(), "title", "message")));
      enlist(this);
      return;
    }
    Dialog dialog = recent(made);
    oneOf(
        () -> dialog.show(),
        () -> dialog.dismiss(),
        () -> dialog.cancel(),
        () -> dialog.hide(),
        () -> dialog.isShowing());
  }

  private Context context() {
    return percent(80)
        ? activity
        : percent(50)
            ? new ContextThemeWrapper(activity, R.style.Plain)
            : activity.getApplicationContext();
  }

  private void makePlain() {
    Dialog dialog = new Dialog(context());
    made.add(dialog);
    dialog.setContentView(R.layout.buttons);
    dialog.findViewById(R.id.declared).setClickable(false);
    dialog.findViewById(R.id.button).setOnClickListener(view -> react(this));
    dialog.show();
  }

  private AlertDialog.Builder builder() throws Exception {
    AlertDialog.Builder builder = new AlertDialog.Builder(context());
    String[] items = {"one", "two"};
    builder.setPositiveButton("yes", (dialog, which) -> react(this));
    for (int i = 0; i < 4; i++) {
      among(
              List.<Action>of(
                  () -> builder.setTitle("title"),
                  () -> builder.setMessage("message"),
                  () -> builder.setCustomTitle(new View(activity)),
                  () -> builder.setIcon(0),
                  () -> builder.setIconAttribute(android.R.attr.alertDialogIcon),
                  () -> builder.setView(null),
                  () -> builder.setCancelable(percent(50)),
                  () -> builder.setNegativeButton("no", (dialog, which) -> react(this)),
                  () -> builder.setNeutralButton("later", (dialog, which) -> react(this)),
                  () -> builder.setItems(items, (dialog, which) -> react(this)),
                  () -> builder.setAdapter(null, null),
                  () -> builder.setCursor(null, null, "label"),
                  () -> builder.setSingleChoiceItems(items, 0, (dialog, which) -> react(this)),
                  () -> builder.setMultiChoiceItems(items, null, null),
                  () -> builder.setOnCancelListener(dialog -> react(this)),
                  () -> builder.setOnDismissListener(dialog -> react(this)),
                  () -> builder.setOnKeyListener((dialog, code, event) -> false)))
          .act();
    }
    return builder;
  }
}
