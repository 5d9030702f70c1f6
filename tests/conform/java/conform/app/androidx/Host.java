package conform.app.androidx;

import static conform.driver.Chance.*;

import android.content.Intent;
import android.os.Bundle;
import android.view.*;
import conform.app.ActivityCalls;
import conform.app.R;
import conform.driver.Action;

/**
 * An activity with fragments. The build makes a copy for the platform's fragments of each file that
 * `platform` lacks.
 */
public class Host extends Dialect.Base implements Action {
  private final ActivityCalls calls = new ActivityCalls(this);
  private final Transactions transactions =
      new Transactions(() -> Dialect.manager(this), R.id.container);

  @Override
  public void act() throws Exception {
    oneOf(
        transactions,
        transactions,
        transactions,
        calls::ask,
        calls::navigate,
        () -> Dialect.act(this));
  }

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    enlist(this);
    setContentView(percent(15) ? Dialect.TAG_LAYOUT : R.layout.frame);
    Dialect.register(this);
    if (state == null)
      Dialect.manager(this)
          .beginTransaction()
          .add(R.id.container, transactions.fresh(), "tag")
          .commit();
    react(this);
  }

  @Override
  protected void onStart() {
    react(this);
    super.onStart();
    react(this);
  }

  @Override
  protected void onResume() {
    react(this);
    super.onResume();
    react(this);
  }

  @Override
  protected void onPause() {
    react(this);
    super.onPause();
    react(this);
  }

  @Override
  protected void onStop() {
    react(this);
    super.onStop();
    react(this);
  }

  @Override
  protected void onDestroy() {
    react(this);
    super.onDestroy();
    react(this);
  }

  @Override
  protected void onSaveInstanceState(Bundle state) {
    react(this);
    super.onSaveInstanceState(state);
    react(this);
  }

  @Override
  protected void onNewIntent(Intent intent) {
    react(this);
    super.onNewIntent(intent);
    react(this);
  }

  @Override
  protected void onActivityResult(int request, int result, Intent data) {
    react(this);
    super.onActivityResult(request, result, data);
    react(this);
  }

  @Override
  public void onRequestPermissionsResult(int request, String[] permissions, int[] results) {
    super.onRequestPermissionsResult(request, permissions, results);
    react(this);
  }

  public void onDeclaredClick(View view) {
    react(this);
  }
}
