graph [
  node [
    id 0
    label "K&#246;ln"
    x 0.0
  ]
  node [
    id 1
    label "a &#38; b"
    x 0.5
  ]
  node [
    id 2
    label "New York"
    x 1.0
  ]
  node [
    id 3
    label "say &#34;x&#34;, y"
    x 1.5
  ]
  node [
    id 4
    label "v4"
    x 2.0
  ]
  node [
    id 5
    label "v5"
    x 2.5
  ]
  node [
    id 6
    label "v6"
    x 3.0
  ]
  node [
    id 7
    label "v7"
    x 3.5
  ]
  node [
    id 8
    label "v8"
    x 4.0
  ]
  node [
    id 9
    label "v9"
    x 4.5
  ]
  node [
    id 10
    label "v10"
    x 5.0
  ]
  node [
    id 11
    label "v11"
    x 5.5
  ]
  node [
    id 12
    label "v12"
    x 6.0
  ]
  node [
    id 13
    label "v13"
    x 6.5
  ]
  node [
    id 14
    label "v14"
    x 7.0
  ]
  node [
    id 15
    label "v15"
    x 7.5
  ]
  node [
    id 16
    label "v16"
    x 8.0
  ]
  node [
    id 17
    label "v17"
    x 8.5
  ]
  node [
    id 18
    label "v18"
    x 9.0
  ]
  node [
    id 19
    label "v19"
    x 9.5
  ]
  node [
    id 20
    label "v20"
    x 10.0
  ]
  node [
    id 21
    label "v21"
    x 10.5
  ]
  node [
    id 22
    label "v22"
    x 11.0
  ]
  node [
    id 23
    label "v23"
    x 11.5
  ]
  node [
    id 24
    label "v24"
    x 12.0
  ]
  node [
    id 25
    label "v25"
    x 12.5
  ]
  node [
    id 26
    label "v26"
    x 13.0
  ]
  node [
    id 27
    label "v27"
    x 13.5
  ]
  edge [
    source 0
    target 19
    km 12
  ]
  edge [
    source 0
    target 24
    km 13
  ]
  edge [
    source 1
    target 10
    km 15
  ]
  edge [
    source 1
    target 20
    km 14
  ]
  edge [
    source 2
    target 13
    km 18
  ]
  edge [
    source 2
    target 5
    km 17
  ]
  edge [
    source 3
    target 14
    km 21
  ]
  edge [
    source 3
    target 15
    km 19
  ]
  edge [
    source 4
    target 21
    km 23
  ]
  edge [
    source 4
    target 6
    km 22
  ]
  edge [
    source 5
    target 21
    km 26
  ]
  edge [
    source 6
    target 12
    km 27
  ]
  edge [
    source 7
    target 10
    km 30
  ]
  edge [
    source 7
    target 18
    km 31
  ]
  edge [
    source 8
    target 14
    km 32
  ]
  edge [
    source 8
    target 22
    km 34
  ]
  edge [
    source 9
    target 11
    km 35
  ]
  edge [
    source 9
    target 15
    km 36
  ]
  edge [
    source 11
    target 13
    km 38
  ]
  edge [
    source 12
    target 16
    km 39
  ]
  edge [
    source 16
    target 19
    km 43
  ]
  edge [
    source 17
    target 20
    km 44
  ]
  edge [
    source 17
    target 22
    km 45
  ]
  edge [
    source 18
    target 23
    km 46
  ]
  edge [
    source 23
    target 26
    km 47
  ]
  edge [
    source 24
    target 27
    km 49
  ]
  edge [
    source 25
    target 26
    km 50
  ]
  edge [
    source 25
    target 27
    km 51
  ]
]
