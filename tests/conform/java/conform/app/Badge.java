package conform.app;

import android.content.Context;
import android.util.AttributeSet;
import android.view.View;

/** A view of the app's own, so that its callbacks are recorded. */
public class Badge extends View {
  public Badge(Context context, AttributeSet attributes) {
    super(context, attributes);
  }
}
