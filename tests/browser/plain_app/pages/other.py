import streamlit as st

st.html("<b>The other page</b><style>b { color: teal; }</style>")
