package androidx.lifecycle;

public class MutableLiveData<T> extends LiveData<T> {
  @Override public void setValue(T value) { super.setValue(value); }

  @Override public void postValue(T value) { super.postValue(value); }
}
