package main

import "errors"

func (a *app) replaceModel(*job) error { return errors.New("abstract agent graphs cannot be written yet") }

func (j *job) side() string { return "abstract" }
