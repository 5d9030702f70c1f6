package conform.app;

import static conform.driver.Chance.*;

import android.app.ListActivity;
import android.os.Bundle;
import android.view.View;
import android.widget.ListView;

public class ListScreen extends ListActivity {
  private final ActivityCalls actions = new ActivityCalls(this);

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    Adapters.Rows rows = new Adapters.Rows(this);
    setListAdapter(rows);
    enlist(() -> oneOf(rows, () -> getListView()));
  }

  @Override
  protected void onListItemClick(ListView list, View row, int position, long id) {
    react(actions);
  }
}
