package conform.app.androidx;

import static conform.driver.Chance.*;

import android.app.AlertDialog;
import android.app.Dialog;
import android.os.Bundle;
import androidx.fragment.app.DialogFragment;
import conform.driver.Action;

public class Sheet extends DialogFragment implements Action {
  private final FragmentCalls calls = new FragmentCalls(this);

  public Sheet() {
    enlist(this);
  }

  @Override
  public void act() throws Exception {
    oneOf(calls::ask, () -> dismiss(), () -> getDialog().dismiss());
  }

  @Override
  public Dialog onCreateDialog(Bundle state) {
    return new AlertDialog.Builder(getActivity(), android.R.style.Theme_Material_Dialog_Alert)
        .setPositiveButton("yes", (dialog, which) -> react(this))
        .create();
  }
}
