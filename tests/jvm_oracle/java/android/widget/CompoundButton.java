package android.widget;

public abstract class CompoundButton extends TextView {
  public interface OnCheckedChangeListener {
    void onCheckedChanged(CompoundButton button, boolean checked);
  }

  private OnCheckedChangeListener listener;
  private boolean checked;
  private boolean broadcasting;

  public void setOnCheckedChangeListener(OnCheckedChangeListener listener) { this.listener = listener; }

  public void setChecked(boolean checked) {
    if (this.checked == checked) return;
    this.checked = checked;
    if (broadcasting || listener == null) return;
    broadcasting = true;
    listener.onCheckedChanged(this, checked);
    broadcasting = false;
  }

  public void toggle() { setChecked(!checked); }

  @Override public boolean performClick() {
    toggle();
    return super.performClick();
  }
}
