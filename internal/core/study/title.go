package study

// Title is the name that a comparison has, or will have once its study is completed.
func (c Comparison) Title() string { return c.completed(Method{}).Name }
