package android.view;

import android.os.Handler;
import android.os.Looper;

public class View {
  public interface OnClickListener {
    void onClick(View view);
  }

  private OnClickListener listener;

  public void setOnClickListener(OnClickListener listener) { this.listener = listener; }

  public boolean performClick() {
    if (listener != null) listener.onClick(this);
    return listener != null;
  }

  public boolean post(Runnable work) { return new Handler(Looper.getMainLooper()).post(work); }

  public void setVisibility(int visibility) {}

  /** What the user does with it. Android has no such method. */
  public void use() { performClick(); }
}
